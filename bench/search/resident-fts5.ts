/** SQLite FTS5 with its porter stemmer and BM25, over each doc's path and text. Takes queries in FTS5's syntax. */
import fs from 'node:fs';
import path from 'node:path';
import { docsIn, RESULTS } from './corpus';
import { answer, readJob } from './resident';

/** What is used of `node:sqlite`, which is newer than the project's Node types. */
interface Database {
  exec(sql: string): void;
  prepare(sql: string): { run(...values: string[]): void; all(...values: string[]): { path: string }[] };
}
const sqlite = process.getBuiltinModule('node:sqlite') as { DatabaseSync: new (file: string) => Database };

const [file = '', mode, argument = ''] = process.argv.slice(2);
const database = new sqlite.DatabaseSync(file);

if (mode === 'index') {
  database.exec(`CREATE VIRTUAL TABLE docs USING fts5(path, text, tokenize = 'porter unicode61'); BEGIN`);
  const insert = database.prepare('INSERT INTO docs VALUES (?, ?)');
  for (const doc of docsIn(argument)) insert.run(doc, fs.readFileSync(path.join(argument, doc), 'utf8'));
  database.exec('COMMIT');
} else {
  const select = database.prepare(`SELECT path FROM docs WHERE docs MATCH ? ORDER BY rank LIMIT ${RESULTS}`);
  const search = (query: string): string[] => select.all(query).map((row) => row.path);
  console.log(JSON.stringify(mode === 'search' ? search(argument) : await answer(readJob(argument), search)));
}
