/** `.whydocs.json`: optional, at a root, shared by the editor, the command line and CI. */

export const CONFIG_FILE = '.whydocs.json';

export interface Config {
  /** Where given, only docs that match are indexed. */
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  /** Type name to globs. */
  readonly types: Readonly<Record<string, readonly string[]>>;
  /** Published URL prefix to the folder, relative to the root, that it is built from. */
  readonly siteUrls: Readonly<Record<string, string>>;
}
