/** The hook's one way to the library. Everything that is slow to load or to run lies behind `ask`. */
import type { Library } from '../../library/api';
import { createLibrary } from '../../library/library';
import type { Problem, RulesAnswer } from '../../library/link-api';
import type { Touch } from './touches';

export interface Question {
  readonly roots: readonly string[];
  /** Absolute paths. Those outside the roots, and folders, are passed over. */
  readonly files: readonly string[];
  /** The edits that have just been made, to be checked for citations that they broke. */
  readonly edits: readonly Touch[];
}

/** All paths are absolute. */
export interface Answer {
  readonly rules: readonly RulesAnswer[];
  readonly broken: readonly Problem[];
}

async function rulesFor(library: Library, file: string): Promise<RulesAnswer[]> {
  const answer = await library.rules({ file }).catch(() => undefined);
  if (!answer) return [];
  const docs = answer.docs.map(async (source) => ({
    ...source,
    doc: { ...source.doc, path: await library.absolute(source.doc.path) },
  }));
  return [{ ...answer, file, docs: await Promise.all(docs) }];
}

export async function ask({ roots, files, edits }: Question): Promise<Answer> {
  const library = createLibrary({ roots: roots.map((dir) => ({ dir })), lenient: true });
  try {
    await library.ready();
    const rules = (await Promise.all(files.map((file) => rulesFor(library, file)))).flat();
    return {
      rules,
      broken: edits.length > 0 ? await (await import('./broken-citations')).brokenBy(edits, library) : [],
    };
  } finally {
    await library.close();
  }
}
