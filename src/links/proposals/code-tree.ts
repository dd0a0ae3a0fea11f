/** The code files of a workspace, by the folders that they lie below. */
import { append } from '../grouping';
import { foldersAbove } from '../paths';

const TEST_PATH =
  /(?:^|[/_.-])(?:tests?|specs?|e2e|__tests__|testing|mocks?)(?:[/_.-]|$)|[a-z](?:Tests?|Spec|IT|Contract)\.\w+$/i;

export const isTest = (path: string): boolean => TEST_PATH.test(path);

export class CodeTree {
  private readonly byFolder = new Map<string, string[]>();
  private readonly files: ReadonlySet<string>;

  constructor(code: readonly string[]) {
    this.files = new Set(code.toSorted());
    for (const file of this.files) for (const folder of foldersAbove(file)) append(this.byFolder, folder, file);
  }

  has(file: string): boolean {
    return this.files.has(file);
  }

  /** In path order. The top is `''`. */
  below(folder: string): readonly string[] {
    return this.byFolder.get(folder) ?? [];
  }

  folders(): string[] {
    return [...this.byFolder.keys()].filter(Boolean);
  }
}
