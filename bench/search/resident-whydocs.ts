import fs from 'node:fs';
import path from 'node:path';
import { createLibrary } from '../../src/library/library';
import { RESULTS } from './corpus';
import { answer, readJob } from './resident';

const [corpus = '', jobFile] = process.argv.slice(2);
const job = jobFile ? readJob(jobFile) : { warmUp: [], queries: [], edits: [] };
const library = createLibrary({ roots: [{ dir: corpus }], freshness: 'notified' });
await library.ready();
await library.embed();

const search = async (query: string): Promise<string[]> =>
  (await library.search({ query, limit: RESULTS })).hits.map(({ doc }) => doc.path);
const outcome = await answer(job, search);

const editMilliseconds: number[] = [];
for (const [count, doc] of job.edits.entries()) {
  const [file, word] = [path.join(corpus, doc), `edit${count}marker`];
  const original = fs.readFileSync(file);
  fs.appendFileSync(file, `\n${word}\n`);
  const started = performance.now();
  await library.notice([file]);
  const found = await search(word);
  editMilliseconds.push(performance.now() - started);
  if (found[0] !== doc) throw new Error(`The edit of ${doc} was not found.`);
  fs.writeFileSync(file, original);
}
await library.close();
console.log(JSON.stringify({ ...outcome, editMilliseconds }));
