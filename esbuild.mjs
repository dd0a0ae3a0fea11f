// Bundles the command, the editor's worker and the extension into dist/.
import fs from 'node:fs';
import { build } from 'esbuild';
import { writeNotices } from './scripts/notices.mjs';

const shared = {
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
