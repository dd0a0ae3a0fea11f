// Bundles the command, the editor's worker and the extension into dist/.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { build } from 'esbuild';
import { writeNotices } from './scripts/notices.mjs';

/** Stamps the cache, which is good only for the code that wrote it. */
function sourceHash() {
  const hash = createHash('sha256').update(fs.readFileSync('package-lock.json'));
  const files = fs.readdirSync('src', { recursive: true }).filter((file) => file.endsWith('.ts'));
  for (const file of files.sort()) hash.update(fs.readFileSync(`src/${file}`));
  return hash.digest('hex').slice(0, 16);
}

const shared = {
  define: { SOURCE_HASH: JSON.stringify(sourceHash()) },
  bundle: true,
  platform: 'node',
  target: 'node20',
  outdir: 'dist',
  minify: true,
  metafile: true,
  legalComments: 'none',
  logLevel: 'warning',
  mainFields: ['module', 'main'],
  loader: { '.css': 'text', '.browser.js': 'text' },
};
const present = (entries) => Object.fromEntries(Object.entries(entries).filter(([, file]) => fs.existsSync(file)));

fs.rmSync('dist', { recursive: true, force: true });
const results = await Promise.all([
  // Split into chunks, so that `whydocs search` loads neither the MCP SDK nor the team server.
  build({
    ...shared,
    entryPoints: present({ cli: 'src/cli/main.ts', worker: 'src/extension/worker/main.ts' }),
    format: 'esm',
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
    // Bundled CommonJS packages call require() for Node's own modules.
    banner: { js: 'import{createRequire as __cr}from"node:module";const require=__cr(import.meta.url);' },
  }),
  build({
    ...shared,
    entryPoints: present({ extension: 'src/extension/main.ts' }),
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    external: ['vscode'],
  }),
]);
// Lets a copy of dist/ run on its own, away from this package.
fs.writeFileSync('dist/package.json', '{ "type": "module" }\n');
fs.chmodSync('dist/cli.js', 0o755);
writeNotices(
  results.flatMap(({ metafile }) => Object.keys(metafile.inputs)),
  'dist/THIRD-PARTY-NOTICES.txt',
);
