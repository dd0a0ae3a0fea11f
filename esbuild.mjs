// Bundles the command, the editor's worker and the extension into dist/. `--debug` adds source maps and does not minify.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { build } from 'esbuild';
import { writeNotices } from './scripts/notices.mjs';

/** Stamps the cache, which is valid only for the build that wrote it. */
function sourceHash() {
  const hash = createHash('sha256').update(fs.readFileSync('package-lock.json'));
  const files = fs.readdirSync('src', { recursive: true }).filter((file) => file.endsWith('.ts'));
  for (const file of files.sort()) hash.update(fs.readFileSync(`src/${file}`));
  return hash.digest('hex').slice(0, 16);
}

const debug = process.argv.includes('--debug');
const shared = {
  define: { SOURCE_HASH: JSON.stringify(sourceHash()) },
  bundle: true,
  platform: 'node',
  target: 'node20',
  outdir: 'dist',
  minify: !debug,
  sourcemap: debug,
  metafile: true,
  legalComments: 'none',
  logLevel: 'warning',
  mainFields: ['module', 'main'],
  loader: { '.css': 'text', '.browser.js': 'text' },
};
/** Bundled CommonJS packages call require() for Node's own modules. Any other request, such as an optional parser, fails. */
const REQUIRE_BUILT_INS =
  'import{createRequire as __createRequire,isBuiltin as __isBuiltin}from"node:module";const __loadBuiltIn=__createRequire(import.meta.url);' +
  'const require=(id)=>{if(!__isBuiltin(id))throw new Error(id+" is not bundled");return __loadBuiltIn(id)};';

fs.rmSync('dist', { recursive: true, force: true });
const results = await Promise.all([
  // Split into chunks, so that `whydocs search` loads no reader, MCP SDK or team server.
  build({
    ...shared,
    entryPoints: { cli: 'src/cli/main.ts', worker: 'src/extension/worker/main.ts' },
    format: 'esm',
    splitting: true,
    // PDF.js's picture decoders: 900 KB that extracting text never loads.
    external: ['./pdfjs-jbig2*', './pdfjs-openjpeg*'],
    chunkNames: 'chunks/[name]-[hash]',
    banner: { js: REQUIRE_BUILT_INS },
  }),
  // The thread that runs the model for semantic search.
  build({
    ...shared,
    entryPoints: { embedder: 'src/embedding/thread.ts' },
    format: 'esm',
    banner: { js: REQUIRE_BUILT_INS },
  }),
  build({
    ...shared,
    entryPoints: { extension: 'src/extension/main.ts' },
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    external: ['vscode'],
  }),
]);
fs.copyFileSync('node_modules/onnxruntime-web/dist/ort-wasm-simd-threaded.wasm', 'dist/onnxruntime.wasm');
// Lets a copy of dist/ run on its own, away from this package.
fs.writeFileSync('dist/package.json', '{ "type": "module" }\n');
fs.chmodSync('dist/cli.js', 0o755);
writeNotices(
  results.flatMap(({ metafile }) => Object.keys(metafile.inputs)),
  'dist/THIRD-PARTY-NOTICES.txt',
);
