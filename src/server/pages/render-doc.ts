/** A doc as HTML. Docs are untrusted: raw HTML stays text, and a link gets an address only from `hrefOf`. */
import MarkdownIt, { type Token } from 'markdown-it';
import type { DocLink, ParsedDoc, Section } from '../../docs/doc';
import { formatOf } from '../../docs/formats';
import { hrefOf, type LinkBase } from './addresses';

const markdown = new MarkdownIt({ html: false, linkify: true });
// Otherwise `README.md` would become a link, because .md is a top-level domain.
markdown.linkify.set({ fuzzyLink: false });
/** Rendering blocks the thread, so a doc longer than this is shown as its source. */
const MAX_RENDERED_LENGTH = 1_000_000;
/** The ways to give a heading an id: `{#id}`, and an empty HTML anchor. */
const GIVEN_ANCHOR = /\s*(?:\{:? ?#[\w:.-]+ ?\}|<a (?:name|id)="[^"<>]*"><\/a>)$/;
const ADORNMENT = /^([=\-~^"'`#*+])\1{2,}\s*$/;

const escape = (text: string): string => markdown.utils.escapeHtml(text);

export function renderDoc(parsed: ParsedDoc, base: LinkBase): string {
  const format = formatOf(parsed.doc.path);
  const lines = parsed.text.split('\n').fill('', 0, parsed.bodyLine - 1);
  const isMarkdown = (format === 'markdown' || format === 'mdx') && parsed.text.length <= MAX_RENDERED_LENGTH;
  const body = isMarkdown ? renderMarkdown(lines, parsed.sections, base) : renderSource(lines, parsed, base);
  return body.includes('<h1') ? body : `<h1>${escape(parsed.doc.title)}</h1>\n${body}`;
}

function renderMarkdown(lines: readonly string[], sections: readonly Section[], base: LinkBase): string {
  const tokens = markdown.parse(lines.join('\n'), {});
  const unplaced = sections.filter(({ level }) => level > 0).reverse();
  tokens.forEach((token, position) => {
    // The id goes on the block that holds the heading's line: a heading written in HTML is a paragraph here.
    const isLeaf = ['heading_open', 'paragraph_open', 'table_open'].includes(token.type);
    while (isLeaf && token.map && (unplaced.at(-1)?.line ?? Infinity) <= token.map[1]) {
      token.attrSet('id', unplaced.pop()?.anchor ?? '');
    }
    const last = token.type === 'heading_open' ? tokens[position + 1]?.children?.at(-1) : undefined;
    if (last?.type === 'text')
      last.content = last.content.slice(0, -300) + last.content.slice(-300).replace(GIVEN_ANCHOR, '');
    // The content security policy forbids inline styles.
    const align = /text-align:(\w+)/.exec(String(token.attrGet('style')))?.[1];
    if (align) token.attrs = [['class', align]];
    if (token.children) pointLinks(token.children, base);
  });
  return markdown.renderer.render(tokens, markdown.options, {});
}

function pointLinks(tokens: readonly Token[], base: LinkBase): void {
  let inLink = false;
  for (const token of tokens) {
    if (token.type === 'link_open') {
      const target = String(token.attrGet('href'));
      const href = hrefOf(target, base);
      if (href) token.attrSet('href', href);
      else token.attrs = [['title', `${target} is not on this server`]];
    } else if (token.type === 'image') {
      // No image is loaded: the server holds only docs, and one from elsewhere would report who reads the page.
      const href = inLink ? undefined : hrefOf(String(token.attrGet('src')), base);
      const label = escape(token.content ? `Image: ${token.content}` : 'Image');
      token.type = 'html_inline';
      token.content = `<span class="image">${href ? `<a href="${escape(href)}">${label}</a>` : label}</span>`;
    }
    if (token.tag === 'a') inLink = token.nesting === 1;
  }
}

/** For the formats that have no renderer here: real headings and links, around the text as it was written. */
function renderSource(lines: readonly string[], { sections, links }: ParsedDoc, base: LinkBase): string {
  const linksAt = new Map<number, DocLink[]>();
  for (const link of links) if (!linksAt.get(link.line)?.push(link)) linksAt.set(link.line, [link]);
  const parts = sections.map(({ level, heading, anchor, line, endLine }) => {
    const own = lines.slice(line - 1, endLine);
    // In reStructuredText a heading is underlined, and the next one may be overlined.
    const headingLines = level === 0 ? 0 : ADORNMENT.test(own[1] ?? '') ? 2 : 1;
    if (ADORNMENT.test(own.at(-1) ?? '') && !own.at(-2)?.trim()) own.pop();
    const shown = own.map((it, at) => linked(it, linksAt.get(line + at) ?? [], base)).slice(headingLines);
    const text = shown.join('\n').replace(/^\n+/, '').trimEnd();
    const tag = `h${Math.min(level, 6)}`;
    const title = level === 0 ? '' : `<${tag} id="${escape(anchor)}">${escape(heading)}</${tag}>`;
    return text ? `${title}<pre class="source">${text}</pre>` : title;
  });
  return parts.join('');
}

function linked(line: string, links: readonly DocLink[], base: LinkBase): string {
  let [html, from] = ['', 0];
  for (const { target } of links) {
    const at = line.indexOf(target, from);
    const href = at < 0 ? undefined : hrefOf(target, base);
    if (!href) continue;
    html += `${escape(line.slice(from, at))}<a href="${escape(href)}">${escape(target)}</a>`;
    from = at + target.length;
  }
  return html + escape(line.slice(from));
}
