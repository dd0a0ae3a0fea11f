/**
 * Unicode has two spellings of `é`: one character, or `e` and an accent. Text is read in the first (NFC), while macOS
 * and archives made there write file names in the second.
 */

interface Entries {
  readonly files: ReadonlySet<string>;
  readonly folders: ReadonlySet<string>;
}

const isAscii = (text: string): boolean => !/[^ -~]/.test(text);

/** The path as the folders list it. A name that they lack stays as it was written. */
export function listedSpelling(path: string, entriesOf: (folder: string) => Entries | undefined): string {
  if (isAscii(path)) return path;
  const spelled: string[] = [];
  for (const name of path.split('/')) {
    const entries = isAscii(name) ? undefined : entriesOf(spelled.join('/'));
    const spellings = [name, name.normalize('NFC'), name.normalize('NFD')];
    spelled.push(spellings.find((one) => entries?.files.has(one) || entries?.folders.has(one)) ?? name);
  }
  return spelled.join('/');
}
