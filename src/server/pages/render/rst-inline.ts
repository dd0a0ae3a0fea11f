/** reStructuredText's inline markup, as HTML. */
import { escape } from './markup';

/** What a doc defines for its references, by `nameKey`. */
export interface Definitions {
  readonly targets: ReadonlyMap<string, string>;
  /** As HTML. */
  readonly substitutions: ReadonlyMap<string, string>;
  /** The addresses of anonymous references, in order. Each is used once. */
  readonly anonymous: string[];
}

export const nameKey = (name: string): string => name.replace(/`/g, '').trim().replace(/\s+/g, ' ').toLowerCase();
/** The id of a label, a title or a footnote. */
export const idOf = (name: string): string => nameKey(name).replace(/[^\p{L}\p{N}]+/gu, '-');

const FORMS = [
  '``(?<literal>[^]{1,2000}?)``(?!`)',
  String.raw`(?::(?<role>[\w:+.-]{1,40}):)?\x60(?<text>[^\x60]{1,2000})\x60(?<link>_{0,2})`,
  String.raw`\*\*(?<strong>\S[^]{0,1000}?)(?<![\s\\])\*\*`,
  String.raw`\*(?<emphasis>[^\s*][^*]{0,1000}?)(?<![\s\\])\*`,
  String.raw`\|(?<substitution>\S[^|]{0,100})\|(?<linked>_{0,2})`,
  String.raw`\[(?<footnote>[#*]?[\w-]{0,40})\]_`,
  String.raw`(?<url>https?://[^\s<>]{0,2000}[^\s<>.,;:!?)'"\]])`,
  String.raw`(?<word>[a-z\d]+(?:[-_.][a-z\d]+){0,9})(?<marks>__?)`,
];
/** Markup starts and ends at the edge of a word. */
const INLINE = new RegExp(String.raw`\\(?<escaped>[^])|(?<![\w\x60*])(?:${FORMS.join('|')})(?!\w)`, 'gi');
const EXPLICIT_TARGET = /^([^]*?)\s*<([^<>]+)>$/;
/** Any other role names something in code. */
const ROLE_TAGS = new Map(
  Object.entries({
    em: 'emphasis dfn term abbr',
    strong: 'strong guilabel menuselection',
    kbd: 'kbd',
    sub: 'sub subscript',
    sup: 'sup superscript',
    del: 'strike del',
  }).flatMap(([tag, roles]) => roles.split(' ').map((role) => [role, tag] as const)),
);

const link = (target: string | undefined, html: string): string =>
  target === undefined ? html : `<a href="${escape(target)}">${html}</a>`;

export function inline(source: string, definitions: Definitions): string {
  let [html, end] = ['', 0];
  for (const match of source.matchAll(INLINE)) {
    html += escape(source.slice(end, match.index)) + (converted(match.groups ?? {}, definitions) ?? escape(match[0]));
    end = match.index + match[0].length;
  }
  return html + escape(source.slice(end));
}

function converted(groups: Partial<Record<string, string>>, definitions: Definitions): string | undefined {
  const { escaped, literal, strong, emphasis, substitution, footnote, url, word, text = '' } = groups;
  const { targets, substitutions, anonymous } = definitions;
  const targetOf = (name: string, marks = ''): string | undefined =>
    marks === '__' ? anonymous.shift() : targets.get(nameKey(name));
  if (escaped) return escape(escaped.trim());
  if (literal) return `<code>${escape(literal)}</code>`;
  if (strong) return `<strong>${escape(strong)}</strong>`;
  if (emphasis) return `<em>${escape(emphasis)}</em>`;
  if (url) return link(url, escape(url));
  if (footnote !== undefined) return `<sup>${link(`#note-${idOf(footnote)}`, `[${escape(footnote)}]`)}</sup>`;
  if (substitution) {
    const html = substitutions.get(nameKey(substitution));
    return html && link(groups.linked ? targetOf(substitution, groups.linked) : undefined, html);
  }
  if (word) {
    const target = targetOf(word, groups.marks);
    return target && link(target, escape(word));
  }

  const [, given = text, explicit] = EXPLICIT_TARGET.exec(text) ?? [];
  const label = escape(given || (explicit ?? ''));
  const target = explicit?.replace(/\s+/g, '');
  if (groups.link)
    return link(
      explicit?.endsWith('_') ? targetOf(explicit.slice(0, -1)) : (target ?? targetOf(text, groups.link)),
      label,
    );
  if (groups.role === 'doc') return link(target ?? text, label);
  if (groups.role === 'ref') return link(targetOf(explicit ?? text), label);
  const tag = groups.role ? (ROLE_TAGS.get(groups.role) ?? 'code') : 'cite';
  return `<${tag}>${groups.role ? label.replace(/^[~!]/, '') : escape(text)}</${tag}>`;
}
