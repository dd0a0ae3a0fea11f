/** reStructuredText, line by line: titles, literal blocks, directives and links. */
import type { Example } from '../doc';
import { BARE_URL, type Body, dedent, type Heading, indentOf, languageOf } from './body';
import { type LinkForm, linksIn, type Reader } from './body';

const DIRECTIVE = /^\.\. +([\w:-]{1,60}):: *(.*)$/;
const LABEL = /^\.\. _([^:]{1,200}):$/;
/** The bullets and numbers before an item's text. What belongs to the item is indented as far as that text. */
const LIST_MARKS = /^(?:(?:[-*+•]|\(?(?:\d{1,4}|#|[a-zA-Z]|[ivxIVX]{2,5})[.)]) +){0,5}/;
const CODE_DIRECTIVES = new Set(['code', 'code-block', 'sourcecode', 'testcode', 'doctest']);
/** Directives whose content is not running text. That of any other, such as a note, is. */
const OPAQUE_DIRECTIVES = new Set(
  'toctree contents image figure raw meta include literalinclude math mermaid graphviz uml index highlight'.split(' '),
);

const LINK_FORMS: readonly LinkForm[] = [
  { hint: '``', pattern: /``(?<literal>[^`]{1,500})``/g },
  { hint: '>`_', pattern: /`(?<text>[^`<]{0,300}?) ?<(?<target>[^<>`]{0,2000}[^<>`_])>`__?/g },
  { hint: ':doc:', pattern: /:doc:`(?:(?<text>[^`<]{0,300}?) ?<)?(?<target>[^<>`]{1,500})>?`/g },
  { hint: '.. _', pattern: /^ {0,40}\.\. _(?<text>[^:]{1,300}): +(?<target>\S{0,2000}[^\s_])$/g },
  BARE_URL,
];

function isAdornment(line: string | undefined): boolean {
  const text = line?.trimEnd() ?? '';
  const mark = text.charAt(0);
  return (
    text.length >= 2 && text !== '..' && text !== '::' && /[!-/:-@[-`{-~]/.test(mark) && !text.replaceAll(mark, '')
  );
}

/** The indentation, with the eight columns that docutils gives a tab. */
function columnOf(line: string): number {
  return line.slice(0, indentOf(line)).replaceAll('\t', ' '.repeat(8)).length;
}

/** The end (exclusive) of the lines from `start` that are empty or indented deeper than `indent`. */
function blockEnd(lines: readonly string[], start: number, indent: number): number {
  let end = start;
  while (end < lines.length && (!lines[end]?.trim() || columnOf(lines[end] ?? '') > indent)) end++;
  return end;
}

/** The title that starts at this line, with or without a line above it. */
export function titleAt(
  lines: readonly string[],
  at: number,
): { text: string; style: string; textAt: number } | undefined {
  const overlined = isAdornment(lines[at]);
  const textAt = overlined ? at + 1 : at;
  const [text = '', underline = ''] = [lines[textAt]?.trim(), lines[textAt + 1]];
  if (!text || !isAdornment(underline) || isAdornment(text)) return undefined;
  if (overlined ? lines[at]?.[0] !== underline[0] : indentOf(lines[at] ?? '') > 0) return undefined;
  // Docutils accepts an underline shorter than its title if it has at least four characters.
  if (underline.trimEnd().length < Math.min(text.length, 4)) return undefined;
  return { text, style: `${overlined}${underline[0]}`, textAt };
}

function read(lines: readonly string[]): Body {
  const headings: Heading[] = [];
  const examples: Example[] = [];
  const prose = [...lines];
  const markupLines: number[] = [];
  const styles: string[] = [];
  const keepExample = (language: string, at: number, start: number, end: number): void => {
    const code = dedent(lines.slice(start, end));
    if (code) examples.push({ language, code, line: at + 1 });
  };

  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? '';
    const text = line.trim();
    if (!text) continue;
    const title = titleAt(lines, at);
    const marks = text.includes('::') ? (LIST_MARKS.exec(text)?.[0].length ?? 0) : 0;
    const [item, indent] = [text.slice(marks), columnOf(line) + marks];
    let hiddenUntil = at;
    if (title) {
      if (!styles.includes(title.style)) styles.push(title.style);
      headings.push({ level: Math.min(styles.indexOf(title.style) + 1, 6), text: title.text, line: title.textAt + 1 });
      hiddenUntil = title.textAt + 2;
    } else if (item === '..' || item.startsWith('.. ')) {
      const [, name, argument = ''] = DIRECTIVE.exec(item) ?? [];
      const isCode = name !== undefined && CODE_DIRECTIVES.has(name);
      if (LABEL.test(text) || text.startsWith('.. _') || (name && !isCode && !OPAQUE_DIRECTIVES.has(name))) {
        markupLines.push(at);
        continue;
      }
      hiddenUntil = blockEnd(lines, at + 1, indent);
      let start = at + 1;
      while (start < hiddenUntil && /^\s+:[\w-]+:/.test(lines[start] ?? '')) start++;
      if (isCode) keepExample(languageOf(argument), at, start, hiddenUntil);
    } else if (text.endsWith('::')) {
      // Some authors indent the code no further than the item's text, and mean it as code all the same.
      const isIndented = columnOf(lines[at + 1]?.trim() ? '' : (lines[at + 2] ?? '')) > indent;
      const end = blockEnd(lines, at + 1, isIndented ? indent : indent - marks);
      keepExample('', at + 1, at + 1, end);
      prose[at] = text === '::' ? '' : line.trimEnd().slice(0, -1);
      prose.fill('', at + 1, end);
      at = end - 1;
      continue;
    } else if (isAdornment(line)) {
      hiddenUntil = at + 1;
    }
    prose.fill('', at, hiddenUntil);
    at = Math.max(at, hiddenUntil - 1);
  }
  const links = linksIn(prose, LINK_FORMS);
  for (const at of markupLines) prose[at] = '';
  return { headings, examples, links, prose };
}

function plain(text: string): string {
  return text
    .replace(/``([^`]+)``/g, '$1')
    .replace(
      /(?::[\w:-]{1,40}:)?`~?([^`<]*?) ?(?:<([^<>`]*)>)?`_{0,2}/g,
      (_, label: string, target?: string) => label || (target ?? ''),
    )
    .replace(/(\*{1,2})(\S[^*]*)\1/g, '$2')
    .replace(/\|\S[^|]{0,60}\|_{0,2}| ?\[[#\d*][\w-]{0,30}\]_/g, '')
    .replace(/\b([a-z\d]+)__?(?=[\s.,;:)]|$)/gi, '$1')
    .replace(/\\(.)/g, '$1');
}

export const rst: Reader = { read, plain };
