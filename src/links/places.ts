/** Finds the files and folders that a doc's name for them means. One `Places` serves one state of the file listing. */
import { keyOf, type Name } from './code-names';
import { append, bestBy } from './grouping';
import { folderOf, foldersAbove, joined, segmentsOf, sharedDepth, withoutExtension } from './paths';
import type { Workspace } from './workspace';

/** A doc that names a larger folder is describing the layout, not any one file. */
const MAX_TELLING_FILES = 50;

export class Places {
  private readonly byKey = new Map<string, string[]>();
  private readonly sizes = new Map<string, number>();

  constructor(private readonly workspace: Workspace) {
    for (const file of workspace.files.all()) {
      append(this.byKey, keyOf(file), file);
      for (let folder = folderOf(file); folder !== ''; folder = folderOf(folder)) {
        if (!this.sizes.has(folder)) append(this.byKey, keyOf(folder), folder);
        this.sizes.set(folder, (this.sizes.get(folder) ?? 0) + 1);
      }
    }
  }

  /** How many files lie below a folder. */
  sizeOf(folder: string): number {
    return this.sizes.get(folder) ?? 0;
  }

  /** Whether naming a folder says something about the files in it. */
  isTelling(folder: string): boolean {
    return this.sizeOf(folder) <= MAX_TELLING_FILES && !/^(?:src|lib|app|tests?|)$/.test(folder);
  }

  /** Several where the name is ambiguous. `planned` is a file that counts though it may not exist yet. */
  meant(doc: string, { form, text }: Name, planned?: string): string[] {
    const { files, projectOf } = this.workspace;
    const exists = (path?: string): path is string =>
      !!path && (path === planned || files.has(path) || this.sizes.has(path));
    if (form === 'place') return exists(text) ? [text] : [];
    const place = foldersAbove(doc, projectOf(doc).top)
      .map((folder) => joined(folder, text))
      .find(exists);
    if (place !== undefined) return [place];
    const tail = `/${segmentsOf(text)
      .filter((segment) => !/^\.+$/.test(segment))
      .join('/')}`;
    const endingSo = (this.byKey.get(keyOf(tail)) ?? []).filter((path) =>
      `/${form === 'module' ? withoutExtension(path) : path}`.endsWith(tail),
    );
    return bestBy(endingSo, (path) => sharedDepth(doc, path));
  }
}
