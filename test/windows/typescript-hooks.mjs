// Node's module hooks for running the tests under Wine, where tsx cannot start esbuild. The sources were compiled outside.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const top = path.resolve(import.meta.dirname, '../..');

export function resolve(specifier, context, next) {
  if (!context.parentURL?.endsWith('.ts') || !specifier.startsWith('.')) return next(specifier, context);
  const source = new URL(`${specifier}.ts`, context.parentURL);
  return fs.existsSync(source) ? { url: source.href, shortCircuit: true } : next(specifier, context);
}

export function load(url, context, next) {
  if (url.endsWith('.ts')) {
    const compiled = path.join(process.env.WHYDOCS_COMPILED, path.relative(top, fileURLToPath(url)));
    return { format: 'module', source: fs.readFileSync(compiled.replace(/\.ts$/, '.js')), shortCircuit: true };
  }
  if (!url.endsWith('.json') || context.importAttributes.type) return next(url, context);
  // Bundlers give a JSON file's keys as named exports.
  const text = fs.readFileSync(new URL(url), 'utf8');
  const names = Object.keys(JSON.parse(text)).filter((key) => /^\w+$/.test(key));
  const exports = names.map((name) => `const _${name} = all.${name}; export { _${name} as ${name} };`);
  return {
    format: 'module',
    source: `const all = ${text}; export default all; ${exports.join('')}`,
    shortCircuit: true,
  };
}
