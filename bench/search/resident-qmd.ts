import { pathToFileURL } from 'node:url';
import { RESULTS } from './corpus';
import { answer, readJob } from './resident';

interface Store {
  searchLex(query: string, options: { limit: number }): Promise<{ displayPath: string }[]>;
  close(): Promise<void>;
}

const [jobFile = '', library = '', dbPath = ''] = process.argv.slice(2);
const qmd = (await import(pathToFileURL(library).href)) as { createStore(options: { dbPath: string }): Promise<Store> };
const store = await qmd.createStore({ dbPath });
const outcome = await answer(readJob(jobFile), async (query) => {
  const hits = await store.searchLex(query, { limit: RESULTS });
  // A path starts with its collection's name.
  return hits.map(({ displayPath }) => displayPath.slice(displayPath.indexOf('/') + 1));
});
await store.close();
console.log(JSON.stringify(outcome));
