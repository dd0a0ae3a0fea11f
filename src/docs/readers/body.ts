/** The contract of a reader, which parses the lines below the front matter, and the parts that readers share. */
import type { DocLink, Example } from '../doc';

export interface Heading {
  readonly level: number;
  /** With its markup. */
  readonly text: string;
  /** An id that the author gave. */
  readonly anchor?: string;
  readonly line: number;
}

export interface Body {
  readonly headings: readonly Heading[];
  readonly examples: readonly Example[];
  readonly links: readonly DocLink[];
  /** The file's lines, with all that is not running text (code, comments, headings, directives) left empty. */
  readonly prose: readonly string[];
}

export interface Reader {
  /** `lines` are the whole file's, with those of the front matter left empty. */
  read(lines: readonly string[]): Body;
  /** A short text without its inline markup. */
  plain(text: string): string;
}

/** A way to write a link. The pattern is global, names its groups `target` and `text`, and bounds its repeats. */
export interface LinkForm {
  /** A substring that a line must contain before the slower pattern is tried. */
  readonly hint: string;
  readonly pattern: RegExp;
}

export const BARE_URL: LinkForm = {
  hint: '://',
  pattern: /(?<target>https?:\/\/[^\s<>()[\]"'`|]{0,2000}[^\s<>()[\]"'`|.,;:!?*\\])/g,
};

/** The links in each line. What an earlier form matched is hidden from the later ones. */
export function linksIn(lines: readonly string[], forms: readonly LinkForm[]): DocLink[] {
  const links: DocLink[] = [];
  for (let at = 0; at < lines.length; at++) {
    let line: string = lines[at] ?? '';
    if (!line) continue;
    for (const { hint, pattern } of forms) {
      if (!line.includes(hint)) continue;
      let rest = '';
      let end = 0;
      for (let match = pattern.exec(line); match; match = pattern.exec(line)) {
        const { target, text = '' } = match.groups ?? {};
        if (target) links.push({ target: target.startsWith('<') ? target.slice(1, -1) : target, text, line: at + 1 });
        rest += `${line.slice(end, match.index)} `;
        end = pattern.lastIndex;
      }
      line = rest + line.slice(end);
    }
  }
  return links;
}

/** Code without its common indentation, and without empty lines at its ends. */
export function dedent(lines: readonly string[]): string {
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, indentOf(line)) : least), Infinity);
  return lines
    .map((line) => line.slice(indent))
    .join('\n')
    .replace(/^\n+/, '')
    .trimEnd();
}

export function indentOf(line: string): number {
  return line.length - line.trimStart().length;
}

export function languageOf(info: string): string {
  return /^[\s{.]{0,4}([a-z][\w+#-]{0,30})/i.exec(info)?.[1]?.toLowerCase() ?? '';
}
