/** One line of a doc around the words that matched. */
import type { Concepts } from '../rank/passage';
import { isUnspaced, plainWordOf, tokensOf, wordsOf } from '../analysis/tokenizer';
import type { WeightedQuery } from '../query/weighted-query';

/** In bytes, which follow what a model pays. Five hits with their paths and titles then stay under 2 KB. */
const SNIPPET_BYTES = 180;
/** In characters: what is shown before the first match, where the line's start lies further back. */
const LEAD_IN = 40;
/** White space and control characters, but for a lone space. */
// eslint-disable-next-line no-control-regex
const GAPS = /[\s\0-\x1f\x7f-\x9f]{2,}|[^\S ]|[\0-\x1f\x7f-\x9f]/g;

export type Span = readonly [number, number];

export interface Snippet {
  readonly snippet: string;
  readonly matches: Span[];
}

interface Match {
  readonly start: number;
  readonly end: number;
  readonly concept: number;
}

export function snippetOf(line: string, topic: WeightedQuery): Snippet {
  const text = line.replace(GAPS, ' ').trim();
  const matches = matchesIn(text, topic);
  const start = Buffer.byteLength(text) <= SNIPPET_BYTES ? 0 : sentenceStart(text, bestStart(text, matches, topic));
  const end = start + fitting(text.slice(start));
  const before = start > 0 ? '…' : '';
  const after = end < text.length ? '…' : '';
  return {
    snippet: `${before}${text.slice(start, end)}${after}`,
    matches: spansOf(matches, start, end, before.length - start),
  };
}

/** The first match of the stretch that holds most of the query. */
function bestStart(text: string, matches: readonly Match[], topic: WeightedQuery): number {
  let best = 0;
  let top = 0;
  for (let first = 0; first < matches.length; first++) {
    const { start } = matches[first]!;
    const reach = start + (SNIPPET_BYTES - LEAD_IN) / (isUnspaced(text.charAt(start)) ? 3 : 1);
    let concepts: Concepts = 0;
    for (let at = first; at < matches.length && matches[at]!.start < reach; at++) concepts |= 1 << matches[at]!.concept;
    const share = topic.shareOf(concepts);
    if (share <= top + Number.EPSILON) continue;
    best = start;
    top = share;
  }
  return best;
}

function matchesIn(text: string, topic: WeightedQuery): Match[] {
  const matches: Match[] = [];
  const concepts = topic.conceptsByWord();
  const note = (word: string, start: number, end: number): void => {
    const concept = concepts.get(word);
    if (concept !== undefined) matches.push({ start, end, concept });
  };
  const tokens = tokensOf(text);
  for (let at = 0, next = 0; at < tokens.length; at++) {
    const token = tokens[at]!;
    const index = text.indexOf(token, next);
    next = index + token.length;
    const plain = plainWordOf(token);
    if (plain !== undefined) {
      note(plain, index, next);
      continue;
    }
    if (!isUnspaced(token)) {
      const { parts, wholes } = wordsOf(token);
      for (const word of parts.concat(wholes)) note(word, index, next);
      continue;
    }
    const isFolded = token === token.normalize('NFKC');
    const folded = (piece: string): string => (isFolded ? piece : piece.normalize('NFKC'));
    let start = index;
    let previous = '';
    for (const character of token) {
      const end = start + character.length;
      if (previous) note(folded(previous + character), start - previous.length, end);
      note(folded(character), start, end);
      start = end;
      previous = character;
    }
  }
  return matches;
}

/** A good place to start, shortly before `at`: the text's start, a sentence's, a word's, or `at` itself. */
function sentenceStart(text: string, at: number): number {
  const from = at - (isUnspaced(text.charAt(at)) ? Math.floor(LEAD_IN / 3) : LEAD_IN);
  if (from <= 0) return 0;
  const before = text.slice(from, at);
  const skipped = /^.*(?:[.!?|] |[。！？，、])/s.exec(before) ?? /^\S*\s/.exec(before);
  return skipped ? from + skipped[0].length : at;
}

let graphemes: Intl.Segmenter | undefined;
const encoder = new TextEncoder();
const room = new Uint8Array(SNIPPET_BYTES);

/** How much of the text fits, cut at a word where there is one near, and never inside a character. */
function fitting(text: string): number {
  const { read } = encoder.encodeInto(text, room);
  if (read === text.length) return read;
  const space = text.lastIndexOf(' ', read);
  if (space > read * 0.7) return space;
  if (text.charCodeAt(read) < 0x300 || isUnspaced(text.charAt(read))) return read;
  graphemes ??= new Intl.Segmenter();
  // An emoji or an accented letter may be several code points.
  return graphemes.segment(text.slice(0, read + 2)).containing(read)?.index || read;
}

/** The matches that start in a stretch, cut to it, shifted, and joined where they touch. */
function spansOf(matches: readonly Match[], from: number, to: number, shift: number): Span[] {
  const spans: [number, number][] = [];
  let last: [number, number] | undefined;
  for (const { start, end } of matches) {
    if (start < from || start >= to) continue;
    const shownEnd = Math.min(end, to) + shift;
    if (last && start + shift <= last[1]) last[1] = Math.max(last[1], shownEnd);
    else spans.push((last = [start + shift, shownEnd]));
  }
  return spans;
}
