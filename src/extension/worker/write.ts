import { withGlob } from '../../docs/editing/link-code';
import { editBetween, type TextEdit } from '../../docs/editing/text-edit';
import { Refusal } from '../../docs/refusal';
import type { Library } from '../../library/api';

/** A file's path as written in a doc: relative to their shared root, or with the root's name if the roots differ. */
async function pathInDoc(library: Library, file: string, docPath?: string): Promise<string> {
  const path = await library.pathOf(file);
  if (path === undefined) throw new Refusal('usage', `${file} is outside the workspace. Open a file inside it.`);
  const { roots } = await library.info();
  const shared = roots.find(({ prefix }) => path.startsWith(prefix) && (docPath ?? path).startsWith(prefix));
  return path.slice(shared?.prefix.length);
}

export async function createDoc(library: Library, type: string, title: string, file?: string): Promise<string> {
  const relatedCode = file === undefined ? [] : [await pathInDoc(library, file)];
  return library.create({ type, title, relatedCode, near: file });
}

export async function linkEdit(
  library: Library,
  path: string,
  text: string,
  file: string,
): Promise<TextEdit | undefined> {
  const linked = withGlob(path, text, await pathInDoc(library, file, path));
  return linked === text ? undefined : editBetween(text, linked);
}
