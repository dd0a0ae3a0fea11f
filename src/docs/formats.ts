/** Which files are docs. */

export type Format = 'markdown' | 'mdx' | 'rst' | 'asciidoc';

const FORMATS = new Map<string, Format>([
  ['md', 'markdown'],
  ['markdown', 'markdown'],
  ['mdown', 'markdown'],
  ['mkd', 'markdown'],
  ['mdc', 'markdown'],
  ['mdx', 'mdx'],
  ['rst', 'rst'],
  ['adoc', 'asciidoc'],
  ['asciidoc', 'asciidoc'],
]);

export const DOC_EXTENSIONS: readonly string[] = [...FORMATS.keys()];

export function formatOf(path: string): Format | undefined {
  const dot = path.lastIndexOf('.');
  return dot < 0 ? undefined : FORMATS.get(path.slice(dot + 1).toLowerCase());
}

export function isDocPath(path: string): boolean {
  return formatOf(path) !== undefined;
}

/** The file name without its folder and extension. */
export function stemOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1).replace(/(?<=.)\.[^.]*$/, '');
}
