/** AsciiDoc, line by line: titles, delimited blocks, attributes and links. */
import type { Example } from '../doc';
import { BARE_URL, type Body, type Heading, languageOf, type LinkForm, linksIn, type Reader } from './body';

const TITLE = /^(={1,6}|#{1,6}) +(\S.*)$/;
/** Listing, literal, comment and passthrough blocks, and Markdown's fences: none holds running text. */
const VERBATIM = /^(?:-{4,}|\.{4,}|\/{4,}|\+{4,})$|^```/;
const OTHER_DELIMITER = /^(?:={4,}|\*{4,}|_{4,}|--|\|={3,}|'''|<<<|\+)$/;
const ANCHOR = /^\[(?:\[([\w:.-]{1,200})(?:,[^\]]*)?\]|#([\w:-]{1,200})[^\]]*|id=["']?([\w:.-]{1,200})["']?)\]$/;
const SOURCE = /^\[(?:source)?(?:[%#.][^,\]]*)?, *([^,\]]*)/;
const BLOCK_MARKUP = /^(?:\/\/|\.[^\s.]|[a-z]{2,20}::\S*\[.*\]$|\[.*\]$)/;

const LINK_FORMS: readonly LinkForm[] = [
  { hint: '`', pattern: /`(?<literal>[^`]{1,500})`/g },
  { hint: '[', pattern: /\b(?:link:|xref:|(?=https?:\/\/))(?<target>[^\s[\]]{1,2000})\[(?<text>[^\]]{0,300})\]/g },
  { hint: '<<', pattern: /<<(?<target>[^\s<>,]{1,300}\.adoc[^\s<>,]{0,200})(?:, ?(?<text>[^<>]{0,300}))?>>/g },
  BARE_URL,
];

function read(lines: readonly string[]): Body {
  const headings: Heading[] = [];
  const examples: Example[] = [];
  const prose = [...lines];
  let anchor: string | undefined;
  let language = '';

  for (let at = 0; at < lines.length; at++) {
    const line = lines[at]?.trimEnd() ?? '';
    if (!line) continue;
    const [, marks, text] = TITLE.exec(line) ?? [];
    if (marks && text) {
      const inline = /\[\[([\w:.-]{1,200})\]\]/.exec(text)?.[1];
      headings.push({ level: marks.length, text, anchor: inline ?? anchor, line: at + 1 });
      prose[at] = '';
    } else if (VERBATIM.test(line)) {
      const closing = line.startsWith('```') ? '```' : line;
      let end = at + 1;
      while (end < lines.length && lines[end]?.trimEnd() !== closing) end++;
      const code = lines
        .slice(at + 1, end)
        .join('\n')
        .trimEnd();
      const named = line.startsWith('```') ? languageOf(line.slice(3)) : language;
      if (code && !/^[/+]/.test(line)) examples.push({ language: named, code, line: at + 1 });
      prose.fill('', at, end + 1);
      at = end;
    } else if (BLOCK_MARKUP.test(line) || OTHER_DELIMITER.test(line)) {
      // Attribute lines apply to the block that follows, so their anchor and language are carried over.
      anchor = ANCHOR.exec(line)?.slice(1).find(Boolean) ?? anchor;
      language = languageOf(SOURCE.exec(line)?.[1] ?? language);
      prose[at] = '';
      continue;
    }
    anchor = undefined;
    language = '';
  }
  return { headings, examples, links: linksIn(prose, LINK_FORMS), prose };
}

function plain(text: string): string {
  return text
    .replace(
      /\b(?:image|footnote):[^\s[]{0,300}\[[^\]]*\]|\[\[[^\]]*\]\]|^(?:NOTE|TIP|IMPORTANT|WARNING|CAUTION): /g,
      '',
    )
    .replace(
      /\b(?:link:|xref:|(?=https?:\/\/))([^\s[]{1,500})\[([^\]]*?)\^?\]/g,
      (_, target: string, label: string) => label || target,
    )
    .replace(/<<(?:[^<>,]*, ?)?([^<>]*)>>/g, '$1')
    .replace(/`\+?([^`]*?)\+?`/g, '$1')
    .replace(/(?<!\w)(\*{1,2}|_{1,2})(\S[^*_]*)\1(?!\w)/g, '$2')
    .replace(/ (?:\+|=+)$/, '');
}

export const asciidoc: Reader = { read, plain };
