/** Text analysis. A text is cut into tokens, a token into words, and a word is stemmed to a term. */
import { stem } from 'porter2';
import { isStopWord } from './stop-words';

/** Scripts written without spaces, or whose words carry particles: they are indexed by characters and pairs. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}ー\uff70\uff9e\uff9f`;
/** Markdown may escape the punctuation inside `real\-time`. */
const JOINER = String.raw`(?:\\?[._\-]|__)`;
/** Bounds the work on one token, and the regular expression's stack. */
const MAX_JOINERS = 16;
const LANGUAGE_SUFFIX = String.raw`(?:\\?\+\\?\+|(?<=\b[cfCF])\\?#(?![a-zA-Z]))`;
const PLAIN_WORD = /^(?:[A-Za-z\d][a-z\d]*|[A-Z\d]+s?)$/;
const DOT_OUTSIDE_NUMBER = /\.(?:(?<!\d.)|(?!\d))/;
/** Typographic dashes, quotes and spaces are not letters, so the ASCII rules can handle them too. */
const BEYOND_ASCII = /[^\0-\x7f\xa0\u2000-\u206f]/;

interface Rules {
  readonly tokens: RegExp;
  /** Where an identifier is split, in order: at dots, at dashes and underscores, and at changes of case. */
  readonly cuts: readonly RegExp[];
}

function rulesOf(letter: string, upper: string, lower: string, unspaced: string, flags: string): Rules {
  const token = `${letter}+(?:${JOINER}${letter}+){0,${MAX_JOINERS}}${LANGUAGE_SUFFIX}?`;
  // Cuts `getURLsForHTTPServer` into `get`, `URLs`, `For`, `HTTP` and `Server`.
  const caseChange = `(?=${upper})(?:(?<=${lower})|(?<=${upper}|\\d)(?=.(?!s(?!${lower}))${lower}))`;
  return {
    tokens: new RegExp(`${token}|${unspaced}+`, `g${flags}`),
    cuts: [DOT_OUTSIDE_NUMBER, /[_-]+/, new RegExp(caseChange, flags)],
  };
}

const ASCII_RULES = rulesOf('[A-Za-z\\d]', '[A-Z]', '[a-z]', '[]', '');
/** Made on demand: compiling Unicode's classes takes longer than a whole search. */
let unicodeRules: Rules | undefined;
let startsUnspaced: RegExp | undefined;

function rulesFor(text: string): Rules {
  if (!BEYOND_ASCII.test(text)) return ASCII_RULES;
  const letter = String.raw`[[\p{L}\p{N}\p{M}]--[\p{VS}${UNSPACED}]]`;
  return (unicodeRules ??= rulesOf(letter, '\\p{Lu}', '\\p{Ll}', `[${UNSPACED}]`, 'v'));
}

const VERSION = /\d+(?:\.\d+)+/;
/** Accents; the vowel marks of Hebrew and Arabic, which most writing leaves out; and Arabic's stretching stroke. */
const ACCENTS =
  /[\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u0610-\u061a\u064b-\u065f\u0670\u06d6-\u06ed]|\u0640/g;
/** Letters that Unicode does not decompose. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
  '\u0671': '\u0627',
};
const SPECIAL_LETTERS = new RegExp(`[${Object.keys(PLAIN_LETTERS).join('')}]`, 'g');

/** Anything longer is encoded data. A SHA-256 in hexadecimal just fits. */
const MAX_WORD = 64;
const MAX_TOKEN = 256;

/** Words, identifiers such as `ray.get_actor`, and runs of unspaced script, as written. */
export function tokensOf(text: string): string[] {
  return text.match(rulesFor(text).tokens) ?? [];
}

export function isUnspaced(token: string): boolean {
  return token.charCodeAt(0) > 0x7f && (startsUnspaced ??= new RegExp(`^[${UNSPACED}]`, 'v')).test(token);
}

/** Lower case, without accents, ligatures or full-width forms. */
export function fold(text: string): string {
  if (!/[^ -~]/.test(text)) return text.toLowerCase();
  const bare = text.normalize('NFKD').toLowerCase().replace(ACCENTS, '').normalize('NFC');
  return bare.replace(SPECIAL_LETTERS, (letter) => PLAIN_LETTERS[letter] ?? letter);
}

export interface Words {
  /** The smallest pieces, in order: `get`, `actor`; or single characters of unspaced script. */
  readonly parts: readonly string[];
  /** Adjacent parts joined, without their punctuation: `getactor`; or pairs of characters. */
  readonly wholes: readonly string[];
}

/** The folded words of one token. `snake_case`, `snakeCase` and `snake-case` give the same. */
export function wordsOf(token: string): Words {
  if (token.length <= MAX_WORD && PLAIN_WORD.test(token)) return { parts: [token.toLowerCase()], wholes: [] };
  if (isUnspaced(token)) {
    const parts = [...token.normalize('NFKC')];
    return { parts, wholes: parts.slice(1).map((character, before) => `${parts[before]}${character}`) };
  }
  if (token.length > MAX_TOKEN) return { parts: [], wholes: [] };

  const whole = token.replaceAll('\\', '');
  const { cuts } = rulesFor(whole);
  const parts: string[] = [];
  const wholes: string[] = [];
  // Each level of punctuation that joins several pieces gives a whole: dots, then dashes and underscores, then capitals.
  const cut = (text: string, level: number): string => {
    if (level === cuts.length || PLAIN_WORD.test(text)) {
      const part = fold(text);
      if (part !== '' && part.length <= MAX_WORD) parts.push(part);
      return part;
    }
    const pieces = text.split(cuts[level]!);
    let joined = '';
    for (const piece of pieces) joined += cut(piece, level + 1);
    if (pieces.length > 1 && joined.length <= MAX_WORD) wholes.push(joined);
    return joined;
  };
  cut(whole, 0);
  const version = VERSION.exec(whole)?.[0];
  if (version && version.length <= MAX_WORD && !parts.includes(version)) wholes.push(version);
  return { parts, wholes };
}

/** English words lose their endings, and numbers their padding: `ADR-0015` is `ADR-15`. */
export function termOf(word: string): string {
  if (word.startsWith('0')) return word.replace(/^0+(?=\d+$)/, '');
  return /^[a-z]{3,}$/.test(word) ? stem(word) : word;
}

const MAX_CACHED_TOKENS = 50_000;
const termsByToken = new Map<string, readonly string[]>();

/** The terms of a text in order, with repeats and without stop words. */
export function termsOf(text: string): string[] {
  const terms: string[] = [];
  for (const token of tokensOf(text)) {
    let known = termsByToken.get(token);
    if (!known) {
      if (termsByToken.size >= MAX_CACHED_TOKENS) termsByToken.clear();
      const own = detached(token);
      const { parts, wholes } = wordsOf(own);
      known = [...wholes, ...parts].filter((word) => !isStopWord(word)).map(termOf);
      termsByToken.set(own, known);
    }
    for (const term of known) terms.push(term);
  }
  return terms;
}

/** In V8, a substring of this length or more points into its source text, and keeps all of it in memory. */
const SHORTEST_SLICE = 13;

/** A copy of a substring that does not keep its source text in memory. */
export function detached(slice: string): string {
  return slice.length < SHORTEST_SLICE ? slice : Buffer.from(slice).toString();
}
