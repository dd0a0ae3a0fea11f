/** Markdown and MDX. Only markdown-it's block pass runs over a whole doc: the inline pass costs several times more. */
import MarkdownIt, { type Token } from 'markdown-it';
import type { Example } from '../doc';
import { BARE_URL, type Body, type Heading, languageOf, type LinkForm, linksIn, type Reader } from './body';
import { asMarkdown } from './mdx-code';

const TAB = 4;
const BLOCK_RULES_UNUSED = ['table', 'reference'];
const markdownParser = new MarkdownIt({ html: true }).disable(BLOCK_RULES_UNUSED);
/** Without HTML blocks, so that the Markdown inside a JSX component is parsed too. */
const mdxParser = new MarkdownIt({ html: false }).disable(BLOCK_RULES_UNUSED);

/**
 * A faster block state for markdown-it. Its own builds each token field by field, which takes as long as all the rest
 * of the block pass; this one uses an object literal.
 */
class LightState extends markdownParser.block.State {
  /** markdown-it scans every character to find the lines. Reading each line's indentation is enough. */
  constructor(...[source, ...rest]: ConstructorParameters<typeof markdownParser.block.State>) {
    super('', ...rest);
    this.src = source;
    const { bMarks, eMarks, tShift, sCount, bsCount } = this;
    // The last line is an empty one at the very end, which `lineMax` does not count.
    for (let line = 0, start = 0; ; line++) {
      let [at, column] = [start, 0];
      for (; at < source.length && (source[at] === ' ' || source[at] === '\t'); at++) {
        column += source[at] === ' ' ? 1 : TAB - (column % TAB);
      }
      if (at === source.length) [start, column] = [at, 0];
      const found = source.indexOf('\n', at);
      bMarks[line] = start;
      eMarks[line] = found < 0 ? source.length : found;
      tShift[line] = at - start;
      sCount[line] = column;
      bsCount[line] = 0;
      this.lineMax = line;
      if (start === source.length) break;
      start = Math.min(eMarks[line]! + 1, source.length);
    }
  }

  override push(type: string, tag: string, nesting: Token['nesting']): Token {
    if (nesting < 0) this.level--;
    const token = {
      type,
      tag,
      level: this.level,
      map: null,
      content: '',
      info: '',
      markup: '',
      hidden: false,
    } as Token;
    if (nesting > 0) this.level++;
    this.tokens.push(token);
    return token;
  }
}
markdownParser.block.State = mdxParser.block.State = LightState;

const TARGET = String.raw`(?<target><[^<>]{1,2000}>|(?:[^\s()]|\([^\s()]{0,200}\)){1,2000})`;
const LINK_TITLE = String.raw`(?: {1,9}(?:"[^"]{0,300}"|'[^']{0,300}'))?`;
const LINK_TEXT = String.raw`(?<=\[(?<text>[^[\]]{0,300})\]\()`;
const CODE_SPAN = '(?<!`)(`{1,3})[^`]{1,500}\\1';

const LINK_FORMS: readonly LinkForm[] = [
  // Code spans are matched too, without a target, so that a link shown inside one is skipped.
  {
    hint: '`',
    pattern: new RegExp(String.raw`${CODE_SPAN}|\]\((?:${LINK_TEXT}|) {0,9}${TARGET}${LINK_TITLE} {0,9}\)`, 'g'),
  },
  { hint: '](', pattern: new RegExp(String.raw`\]\((?:${LINK_TEXT}|) {0,9}${TARGET}${LINK_TITLE} {0,9}\)`, 'g') },
  {
    hint: ']:',
    pattern: new RegExp(String.raw`^ {0,3}\[(?<text>[^^\]][^\]]{0,300})\]: {0,9}${TARGET}${LINK_TITLE} *$`, 'g'),
  },
  { hint: 'href=', pattern: /\bhref=["'](?<target>[^"'{}]{1,2000})["']/g },
  BARE_URL,
];

const GIVEN_ANCHOR = /\{:? ?#([\w:.-]{1,200}) ?\} *$|\{\/\* ?#([\w:.-]{1,200}) ?\*\/\}|<a (?:name|id)="([^"]{1,200})"/;
const HTML_HEADING = /<h([1-6])\b[^<>]{0,300}>(.{1,500}?)<\/h\1>/i;
const ESCAPE = /\\([!-/:-@[-`{-~])/g;
const SIMPLE_LINK = /\[(?<![!\\].)([^[\]]{0,300}[^[\]\\])\]\([\w./#?=%-]{1,500}\)/g;
/** Hugo and Liquid tags, and MDX comments. */
const TEMPLATE_TAG = /\{\{[<%][^{}]{0,500}[>%]\}\}|\{%[^{}]{0,500}%\}|\{\/\*[^{}]{0,500}\*\/\}/g;

function read(lines: readonly string[], mdx: boolean): Body {
  const parser = mdx ? mdxParser : markdownParser;
  const tokens: Token[] = [];
  const source = mdx ? asMarkdown(lines) : { lines, code: [] };
  parser.block.parse(source.lines.join('\n'), parser, {}, tokens);

  const headings: Heading[] = [];
  const examples: Example[] = [];
  const prose = [...lines];
  for (const [start, end] of source.code) prose.fill('', start, end);
  const headingLines: [number, number][] = [];
  tokens.forEach((token, position) => {
    if (!token.map) return;
    const [start, end] = token.map;
    if (token.type === 'heading_open') {
      const text = tokens[position + 1]?.content ?? '';
      const anchor = GIVEN_ANCHOR.exec(text)?.slice(1).find(Boolean);
      headings.push({ level: Number(token.tag.slice(1)), text, anchor, line: start + 1 });
      headingLines.push([start, end]);
    } else if (token.type === 'fence' || token.type === 'code_block') {
      const code = token.content.trimEnd();
      if (code) examples.push({ language: languageOf(token.info), code, line: start + 1 });
      prose.fill('', start, end);
    } else if (token.type === 'html_block') {
      if (/^\s*<(script|style|pre)\b/i.test(token.content)) prose.fill('', start, end);
      else if (!token.content.trimStart().startsWith('<!--')) {
        for (let at = start; at < end; at++) {
          const [, level, text] = HTML_HEADING.exec(lines[at] ?? '') ?? [];
          if (!text) continue;
          headings.push({ level: Number(level), text, line: at + 1 });
          headingLines.push([at, at + 1]);
        }
      }
    }
  });
  hideComments(prose);
  const links = linksIn(prose, LINK_FORMS);
  for (const [start, end] of headingLines) prose.fill('', start, end);
  return { headings, examples, links, prose };
}

/** Empties the HTML comments that start a line. */
function hideComments(prose: string[]): void {
  for (let at = 0, open = false; at < prose.length; at++) {
    const line = prose[at] ?? '';
    if (!open && !(line.includes('<!--') && line.trimStart().startsWith('<!--'))) continue;
    const close = line.indexOf('-->');
    open = close < 0;
    prose[at] = open ? '' : line.slice(close + 3);
  }
}

function plain(text: string): string {
  // A fast path for generated docs, which have anchors, links and escapes on nearly every line and no other markup.
  const simple = text.replace(/<a (?:name|id)="[^"]*"><\/a>/g, '');
  const unlinked = simple.includes('](') ? simple.replace(SIMPLE_LINK, '$1') : simple;
  if (!/[`*_~[<&{]/.test(unlinked.replace(ESCAPE, ''))) return unlinked.replace(ESCAPE, '$1');
  const source = simple
    .replace(TEMPLATE_TAG, '')
    .replace(/\{:? ?[#.][^{}]{1,200}\} *$|\[\^[^[\]]{1,30}\]|\[![A-Z]{3,9}\]/g, '')
    // Link definitions are not available here, so a reference link is rewritten as an inline one to keep its text.
    .replace(/\]\[[^[\]]{0,100}\]/g, '](#)');
  const tokens: Token[] = [];
  markdownParser.inline.parse(source, markdownParser, {}, tokens);
  return tokens
    .map(({ type, content }) => {
      if (type.endsWith('break') || (type === 'html_inline' && /^<br/i.test(content))) return ' ';
      return type.startsWith('text') || type === 'code_inline' ? content : '';
    })
    .join('');
}

export const markdown: Reader = { read: (lines) => read(lines, false), plain };
export const mdx: Reader = { read: (lines) => read(lines, true), plain };
