// Records what a release promises: `npx tsx test/compatibility/record.ts BUILT_CHECKOUT`. Never record one twice.
import fs from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { folder } from '../support/workspace';
import { holdingsOf, PARTS, serveWith } from './interface';

const [, , checkout] = process.argv;
const { version } = JSON.parse(fs.readFileSync(path.join(checkout, 'package.json'), 'utf8'));
const target = path.join(import.meta.dirname, 'releases', version);
fs.mkdirSync(target);
const save = (name: string, value: unknown) =>
  fs.writeFileSync(path.join(target, name), `${JSON.stringify(value, null, 2)}\n`);

const parts = {};
for (const [name, observe] of Object.entries(PARTS)) parts[name] = [...new Set(await observe(checkout))];
save('interface.json', parts);

const data = folder();
const server = await serveWith(checkout, '--data', data);
const kept = { 'README.md': '# Shop\r\n', 'api/README.md': '# API\n', 'docs/Größe 1.rst': 'Größe\n=====\n' };
await server.sync('shop', { ...kept, 'docs/adr/0001-queues.md': '# Queues\n\nUse one.\n', 'notes.md': '# Notes\n' });
await server.sync('shop', { ...kept, 'docs/adr/0001-queues.md': '# Queues\n\nUse two.\n' }, { prune: true });
const labelled = {
  file_path: 'keys.adoc',
  content: '= Keys\n\nRotate them.\n',
  doc_type: 'runbook',
  doc_key: 'rotation',
  title: 'Key rotation',
};
await server.sync('ops.eu', {}, { documents: [labelled], known_paths: ['keys.adoc'] });
save('data.json', await holdingsOf(server));
await server.stop();

// An archive, because git cannot hold the repositories inside the folder.
const entries = fs.readdirSync(data, { recursive: true, encoding: 'utf8' }).map((name) => {
  const [file, key] = [path.join(data, name), name.replaceAll('\\', '/')];
  return fs.statSync(file).isDirectory() ? [`${key}/`, new Uint8Array()] : [key, fs.readFileSync(file)];
});
fs.writeFileSync(path.join(target, 'data.zip'), zipSync(Object.fromEntries(entries)));
