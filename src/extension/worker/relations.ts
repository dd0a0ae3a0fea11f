import type { Library } from '../../library/api';
import type { OpenFile, Relations } from './api';

/** More than anyone reads in a side bar; the view says how many are left out. */
const MAX_RELATED_DOCS = 50;
const MAX_GOVERNED_FILES = 200;

/** Never waits for the scan of the code: the library announces a change when that ends, and the host asks again. */
export async function relationsOf(library: Library, file: OpenFile): Promise<Relations> {
  const path = await library.pathOf(file.file);
  if (path === undefined) return { kind: 'outside' };

  const doc = (await library.list()).find((candidate) => candidate.path === path);
  if (!doc) {
    return { kind: 'code', ...(await library.related({ ...file, limit: MAX_RELATED_DOCS, hurry: true })) };
  }

  const all = await library.governed({ doc: path, hurry: true });
  const governed = await Promise.all(
    all.slice(0, MAX_GOVERNED_FILES).map(async (one) => ({ ...one, absolute: await library.absolute(one.file) })),
  );
  return { kind: 'doc', doc, chain: await library.chain(path), governed, more: all.length - governed.length };
}
