/** The many wordings of a status, and of one decision replacing another. */
import type { Status } from '../doc';
import { isDocPath } from '../formats';

const WORDINGS: Readonly<Record<Status, string>> = {
  superseded: 'super[sc]e+ded|replaced|obsoleted by',
  deprecated: 'deprecated|obsolete|outdated|retired|archived|reverted|no longer (?:valid|relevant|applies)',
  rejected: "rejected|declined|withdrawn|abandoned|cancell?ed|dropped|not (?:accepted|approved)|won'?t (?:do|fix)",
  accepted:
    'accepted|approved|adopted|implemented|implementable|decided|agreed|ratified|final|active|done|completed?|merged|shipped',
  proposed: 'proposed|proposal|draft|pending|provisional|review|discussion|open|wip|in progress|under consideration',
};
const PATTERNS = Object.entries(WORDINGS).map(
  ([status, words]) => [status as Status, new RegExp(String.raw`(?<!not[ -]|not yet )\b(?:${words})\b`, 'i')] as const,
);

/** A decision that is replaced only in part still stands. */
const IN_PART = /\b(?:partial(?:ly)?|partly|in part|parts? of|portions?|sections?)\b|§/i;
const REPLACED_BY = /\b(?:super[sc]e+ded|replaced|obsoleted)[ -]by\b|\bin favou?r of\b/i;
const REPLACES = /\b(?:super[sc]e+des|replaces|obsoletes)\b/i;
/** Where a list of references ends, and the sentence goes on to something else. */
const END_OF_REFERENCES =
  /[;|]|\.\s+[A-Z]|\b(?:see|but|because|amend\w*|extend\w*|complete[sd]|relate[sd]|super[sc]e+de[sd])\b/;

const LINK =
  /\[([^[\]]{0,300})\]\(<?([^()<>]{1,500}?)>?\)|(?:link|xref):([^\s[]{1,500})\[[^\]]*\]|`(?:[^`<]*<)?([^`<>]{1,500})>?`/g;
const ID_OR_FILE = /[\w./-]{1,300}\.(?:mdx?|rst|adoc)\b|\b(?:[A-Z]{2,12}|adr|rfc)[-_ #]{0,2}\d{1,8}[a-z]?\b/g;

/** The first status that a text names. A template's list of choices (`proposed | accepted | …`) gives none. */
export function statusOf(wording: string): Status | undefined {
  const found = PATTERNS.map(([status, pattern]) => ({ status, at: wording.search(pattern) }))
    .filter(({ at }) => at >= 0)
    .sort((a, b) => a.at - b.at);
  if (found.length > 2 && /\w\W{0,3}[|/]\W{0,3}\w.*[|/]|\bor\b/.test(wording)) return undefined;
  const replacedInPart = IN_PART.test(wording.slice(0, found.find(({ status }) => status === 'superseded')?.at ?? 0));
  if (found[0]?.status === 'superseded') return replacedInPart ? 'accepted' : 'superseded';
  return found[0]?.status;
}

export interface Supersession {
  readonly supersedes: string[];
  readonly supersededBy: string[];
  /** It says that it is superseded, whether or not it names by what. */
  readonly superseded: boolean;
}

/** Reads statements such as `Superseded by [ADR-16](0016-x.md)`. Each string is one statement. */
export function supersessionIn(statements: readonly string[]): Supersession {
  const after = (phrase: RegExp): string[] =>
    statements.flatMap((statement) => {
      const match = phrase.exec(statement);
      if (!match) return [];
      const [before, rest] = [statement.slice(0, match.index), statement.slice(match.index + match[0].length)];
      const qualified = IN_PART.test(before.slice(-40) + rest.replace(LINK, '').slice(0, 60));
      return qualified || /\b(?:not|be|if|when)\W+$/i.test(before) ? [] : [rest.replace(/^[\s*_:|]+/, '')];
    });
  const successors = after(REPLACED_BY).flatMap(referencesIn);
  return {
    supersedes: after(REPLACES).flatMap(referencesIn),
    supersededBy: successors,
    superseded: after(/\bsuper[sc]e+ded[ -]by\b/i).some((rest) => referencesIn(rest).length > 0),
  };
}

/** The link targets, ids or bare numbers at the start of a text. `none` and `n/a` give nothing. */
export function referencesIn(text: string): string[] {
  if (/^\W*(?:none|nothing|n\/a|no)\b/i.test(text)) return [];
  const targets: string[] = [];
  // Each link is replaced by a numbered placeholder, so that END_OF_REFERENCES cannot match inside its text.
  const marked = text.replace(LINK, (_, label?: string, ...found: unknown[]) => {
    const target = found.slice(0, 3).find((part) => typeof part === 'string') ?? '';
    const isLocal = !target.includes('://') && (isDocPath(target.replace(/#.*/, '')) || /^[./\w-]+$/.test(target));
    return isLocal ? `\0${targets.push(target) - 1}\0` : target.includes('://') ? '' : (label ?? target);
  });
  const list = marked.split(END_OF_REFERENCES)[0] ?? '';
  const references = list
    .split('\0')
    .flatMap((part, at) => (at % 2 ? (targets[Number(part)] ?? []) : (part.match(ID_OR_FILE) ?? [])));
  return references.length > 0 ? references : (/^[\s[]*(\d{1,8})\b(?!-\d)/.exec(list)?.slice(1) ?? []);
}
