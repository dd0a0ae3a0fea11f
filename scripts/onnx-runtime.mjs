// ONNX Runtime's WebAssembly is shipped with Brotli, which makes the .vsix 0.8 MB smaller than its own zip does.
import fs from 'node:fs';
import { brotliCompressSync, constants } from 'node:zlib';

const PACKAGE = 'node_modules/onnxruntime-web';
const CACHE = 'node_modules/.cache';
/** Takes a second. Higher qualities take up to a minute. */
const PARAMS = { [constants.BROTLI_PARAM_QUALITY]: 5, [constants.BROTLI_PARAM_LGWIN]: 24 };

/** Gives the path of the compressed file, which is made once for each version. */
export function compressedRuntime() {
  const { version } = JSON.parse(fs.readFileSync(`${PACKAGE}/package.json`, 'utf8'));
  const file = `${CACHE}/onnxruntime-${version}.wasm.br`;
  if (!fs.existsSync(file)) {
    const wasm = fs.readFileSync(`${PACKAGE}/dist/ort-wasm-simd-threaded.wasm`);
    fs.mkdirSync(CACHE, { recursive: true });
    fs.writeFileSync(`${file}.${process.pid}`, brotliCompressSync(wasm, { params: PARAMS }));
    fs.renameSync(`${file}.${process.pid}`, file);
  }
  return file;
}
