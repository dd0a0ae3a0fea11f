/** `npm run bench -- fit [KIND] FOLDER...`: fits weights to labelled folders, and scores each with itself left out. */
import fs from 'node:fs';
import path from 'node:path';

/** By kind, which is also the name of its module here: the file that each of its folders has. */
const LABEL_FILES: Readonly<Record<string, string>> = {
  search: 'queries.jsonl',
  semantic: 'queries.jsonl',
  related: 'ordinary.jsonl',
};
const KINDS = Object.keys(LABEL_FILES);
const USAGE = `Usage: npm run bench -- fit [${KINDS.join('|')}] FOLDER...`;

function kindOf(folder: string, kinds: readonly string[]): string {
  const kind = kinds.find((name) => fs.existsSync(path.join(folder, LABEL_FILES[name]!)));
  if (!kind)
    throw new Error(`${folder} has no ${[...new Set(kinds.map((name) => LABEL_FILES[name]))].join(' or ')}.\n${USAGE}`);
  return kind;
}

export async function run(args: string[]): Promise<void> {
  const named = KINDS.find((kind) => kind === args[0]);
  const folders = args.slice(named ? 1 : 0).map((given) => path.resolve(process.env.INIT_CWD ?? '', given));
  if (folders.length === 0) throw new Error(USAGE);
  const kinds = folders.map((folder) => kindOf(folder, named ? [named] : KINDS));
  for (const kind of new Set(kinds)) {
    const { fit } = (await import(`./${kind}.ts`)) as { fit(folders: string[]): Promise<void> };
    await fit(folders.filter((_, at) => kinds[at] === kind));
  }
}
