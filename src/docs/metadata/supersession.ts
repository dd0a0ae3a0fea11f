/** Statements that one doc replaces another. Only a whole replacement counts: a doc replaced in part still applies. */
import { STATUSES } from '../doc';
import { isDocPath } from '../formats';
import { LANGUAGES } from './languages';
import { asWords, isFiller, lastClause, lazyPattern, sourceOf, wording } from './wordings';

export interface Supersession {
  readonly supersedes: string[];
  readonly supersededBy: string[];
  /** It names a successor, even if that is no doc here. */
  readonly superseded: boolean;
}

type Direction = 'replaces' | 'replacedBy';

interface Reference {
  /** A path or an id; empty for a link that leads elsewhere. */
  readonly target: string;
  /** It points at a part of the doc. */
  readonly isPart: boolean;
}

/** While a statement is read, one private-use character stands for each reference, so that its words match no pattern. */
const FIRST_MARK = 0xe000;
const MARK = '[\\ue000-\\uf8ff]';
const MARKS = new RegExp(`(${MARK})`, 'g');

const LINK =
  /\[([^[\]]{0,300})\]\(<?([^()<>]{1,500}?)>?\)|(?:link|xref):([^\s[]{1,500})\[[^\]]*\]|(?::\w+:)?`(?:[^`<]*<)?([^`<>]{1,500})>?`_{0,2}/g;
const ID_OR_FILE = /[\w./-]{1,300}\.(?:mdx?|rst|adoc)\b|\b(?:[A-Z]{2,12}|adr|rfc)[-_ #]{0,2}\d{1,8}[a-z]?\b/g;
/** `3`, `3, 4 and 5` or `3. Title`. A number with other words, as in `2 earlier drafts`, is no reference. */
const NUMBERS = /^[\s*_:|[]*(\d{1,6}(?:(?:, ?| and | & )\d{1,6})*)(?=[\s*_|\].]*$|[.:] \D| \()/;
/** A file name without its extension. */
const STEM = /^[\s*_:|[]*(\d{1,8}(?:-[a-z][a-z\d]*)+)[\s*_|\].]*$/i;
/** Where a list of references ends, and the sentence goes on to something else. */
const END_OF_REFERENCES =
  /[;|。；]|\.\s+[A-Z]|\b(?:see|but|because|which|amend\w*|extend\w*|complete[sd]|relate[sd]|super[sc]e+de[sd])\b/;

const phrasesOf = (direction: Direction): string[][] =>
  Object.values(LANGUAGES).flatMap((language) => language[direction].map((phrase) => phrase.split('…')));

/** Each phrase has one group, which captures what stands in the place of its `…`. */
function phraseSource([before = '', after = '']: readonly string[]): string {
  if (!before) return `(${MARK}(?:[ ,、と와과]{0,3}${MARK})*)[ *_]{0,3}${sourceOf(after)}`;
  return asWords(sourceOf(before)) + (after ? `([^.;]{1,60}?)${asWords(sourceOf(after))}` : '(?=(.*))');
}

const PHRASES = {
  replaces: lazyPattern(() => phrasesOf('replaces').map(phraseSource).join('|'), 'gi'),
  replacedBy: lazyPattern(() => phrasesOf('replacedBy').map(phraseSource).join('|'), 'gi'),
};
const statusWords = lazyPattern(() => asWords(wording(...STATUSES, 'status')), 'gi');
const partly = lazyPattern(() => asWords(wording('partly')));
const negated = lazyPattern(() => `${asWords(wording('not'))}\\W{0,3}$`);
const narrowing = lazyPattern(() => `^[\\s*_,(（—–-]{0,6}${asWords(wording('regarding'))}|\\bonly\\W*$`);
/** A link's text such as `ADR-4 §2` or `the retry schedule of ADR-4`. */
const PART_IN_LABEL = /§|\bsection \d|\b(?:in|of|from) [A-Z]{2,12}[-_ ]?\d/;

/** The phrases that can label a line, as in `Superseded by: ADR-4`. */
export function supersessionLabels(): string {
  const phrases = [...phrasesOf('replacedBy'), ...phrasesOf('replaces')];
  return sourceOf(phrases.flatMap(([before, after]) => (before && !after ? before : [])).join('|'));
}

/** Whether the text says `partly`, in any language. */
export const saysPartly = (text: string): boolean => partly().test(text);

/** Whether the text ends in a word that takes back what follows. */
export const endsInNegation = (text: string): boolean => negated().test(text.slice(-20));

function marked(statement: string): { text: string; references: Reference[] } {
  const references: Reference[] = [];
  const mark = (target: string, isPart = false): string =>
    String.fromCharCode(FIRST_MARK + references.push({ target, isPart }) - 1);
  const text = statement
    .replace(MARKS, '')
    .replace(LINK, (_, label: string | undefined, ...found: unknown[]) => {
      const target = found.slice(0, 3).find((part) => typeof part === 'string') ?? '';
      if (target.includes('://')) return mark('');
      const isLocal = isDocPath(target.replace(/#.*/, '')) || /^[./\w-]+$/.test(target);
      return isLocal ? mark(target, target.includes('#') || PART_IN_LABEL.test(label ?? '')) : (label ?? target);
    })
    .replace(ID_OR_FILE, (id) => mark(id));
  return { text, references };
}

/** The references that a marked text lists. `wholeOnly` leaves out those of which it names just a part. */
function listed(text: string, references: readonly Reference[], wholeOnly: boolean): string[] {
  if (/^\W*(?:none|nothing|n\/a|no)\b/i.test(text)) return [];
  const list = text.replace(/^[\s*_:：|]+/, '').split(END_OF_REFERENCES)[0] ?? '';
  // Text and marks alternate.
  const pieces = list.split(MARKS);
  if (pieces.length === 1) return NUMBERS.exec(list)?.[1]?.match(/\d+/g) ?? STEM.exec(list)?.slice(1) ?? [];
  let namesPart = false;
  return pieces.flatMap((piece, at) => {
    const reference = at % 2 === 1 && references[piece.charCodeAt(0) - FIRST_MARK];
    if (!reference) return [];
    const [before = '', after = ''] = [pieces[at - 1], pieces[at + 1]];
    // The title of the previous reference may stand before the comma.
    const lead = at === 1 ? before : (before.split(/[,)]|\band\b/).at(-1) ?? '');
    // In `the timeouts of ADR-1 and ADR-2`, the first lead holds for both.
    namesPart ||= !isFiller(lead);
    const isWhole = !namesPart && !reference.isPart && !narrowing().test(after);
    return isWhole || !wholeOnly ? reference.target : [];
  });
}

/** The link targets, ids or bare numbers in a front-matter value. `none` and `n/a` give nothing. */
export function referencesIn(value: string, direction: Direction): string[] {
  const { text, references } = marked(value);
  return saysPartly(text) ? [] : listed(text, references, direction === 'replaces').filter(Boolean);
}

/**
 * Reads statements such as `Superseded by [ADR-16](0016-x.md)`. A sentence about something else, such as `The retry
 * schedule is superseded by ADR-16`, counts only if the doc's own status `isSuperseded`.
 */
export function supersessionIn(statements: readonly string[], isSuperseded = false): Supersession {
  const found = { replaces: [] as string[], replacedBy: [] as string[] };
  for (const statement of statements) {
    const { text, references } = marked(statement);
    if (references.length === 0 && !/\d/.test(text)) continue;
    for (const direction of ['replaces', 'replacedBy'] as const) {
      for (const match of text.matchAll(PHRASES[direction]())) {
        const subject = lastClause(text.slice(0, match.index));
        const object = match.slice(1).find((group) => group !== undefined) ?? '';
        if (endsInNegation(subject) || saysPartly(`${subject} ${object.split(END_OF_REFERENCES)[0]}`)) continue;
        if (direction === 'replaces') {
          // German says both with one verb: `ersetzt X` and `ersetzt durch X`.
          const isPassive = text.slice(match.index).search(PHRASES.replacedBy()) === 0;
          if (!isPassive) found.replaces.push(...listed(object, references, true));
        } else if (isSuperseded || (isFiller(subject.replace(statusWords(), '')) && !isNarrowed(object))) {
          found.replacedBy.push(...listed(object, references, false));
        }
      }
    }
  }
  return {
    supersedes: found.replaces.filter(Boolean),
    supersededBy: found.replacedBy.filter(Boolean),
    superseded: found.replacedBy.length > 0,
  };
}

/** As in `superseded by ADR-9 for mobile clients`. */
function isNarrowed(object: string): boolean {
  return narrowing().test(object.split(END_OF_REFERENCES)[0]?.split(MARKS)[2] ?? '');
}
