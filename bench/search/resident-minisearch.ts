/** MiniSearch with its defaults, over each doc's path and text, kept on the disk as JSON. */
import fs from 'node:fs';
import path from 'node:path';
import MiniSearch from 'minisearch';
import { docsIn, RESULTS } from './corpus';
import { answer, readJob } from './resident';

const OPTIONS = { idField: 'path', fields: ['path', 'text'] };
const [file = '', mode, argument = ''] = process.argv.slice(2);

if (mode === 'index') {
  const index = new MiniSearch(OPTIONS);
  for (const doc of docsIn(argument)) index.add({ path: doc, text: fs.readFileSync(path.join(argument, doc), 'utf8') });
  fs.writeFileSync(file, JSON.stringify(index));
} else {
  const index = MiniSearch.loadJSON(fs.readFileSync(file, 'utf8'), OPTIONS);
  const search = (query: string): string[] =>
    index
      .search(query)
      .slice(0, RESULTS)
      .map(({ id }) => id as string);
  console.log(JSON.stringify(mode === 'search' ? search(argument) : await answer(readJob(argument), search)));
}
