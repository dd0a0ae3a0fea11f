/** Resolves the names in docs to files and folders. Build a new index when the file listing changes. */
import { keyOf, type Name } from './code-names';
import { append, memoized } from '../grouping';
import { folderOf, foldersAbove, isWithin, joined, segmentsOf, withoutExtension } from '../paths';
import type { Workspace } from '../workspace';

/** A doc that names a larger folder is describing the layout, not any one file. */
const MAX_SPECIFIC_FILES = 50;
/** A name that more files than this have, such as `index.ts`, identifies none of them. */
const MAX_SAME_NAME = 20;

export class PathIndex {
  private readonly byKey = new Map<string, string[]>();
  private readonly endings = new Map<string, string[]>();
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
  isSpecificFolder(folder: string): boolean {
    return this.sizeOf(folder) <= MAX_SPECIFIC_FILES && !/^(?:src|lib|app|tests?|)$/.test(folder);
  }

  /**
   * Undefined where the name fits nothing, or several paths equally. `planned` counts as existing, for a file yet to be
   * written.
   */
  resolve(doc: string, { form, text }: Name, planned?: string): string | undefined {
    const { files, projectOf } = this.workspace;
    const exists = (path?: string): boolean => !!path && (path === planned || files.has(path) || this.sizes.has(path));
    if (form === 'link') return [text, files.resolve(text)].find(exists);
    const direct = foldersAbove(doc, projectOf(doc).top)
      .map((folder) => joined(folder, text))
      .find(exists);
    if (direct !== undefined) return direct;

    const fitting = this.endingWith(
      segmentsOf(text)
        .filter((segment) => !/^\.+$/.test(segment))
        .join('/'),
      form === 'module',
    );
    // A doc kept in a service means that service's file.
    for (const folder of fitting.length > MAX_SAME_NAME ? [] : foldersAbove(doc)) {
      const [location, other] = fitting.filter((path) => isWithin(folder, path));
      if (location !== undefined) return other === undefined ? location : undefined;
    }
    return undefined;
  }

  private endingWith(tail: string, anyExtension: boolean): string[] {
    return memoized(this.endings, `${Number(anyExtension)}${tail}`, () =>
      (this.byKey.get(keyOf(tail)) ?? []).filter((path) =>
        `/${anyExtension ? withoutExtension(path) : path}`.endsWith(`/${tail}`),
      ),
    );
  }
}
