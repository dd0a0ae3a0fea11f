/** The second pass: what a close reading says about each of the first pass's best docs. */
import { type Bm25, saturated } from './bm25';
import { CONCEPT, countIn, MARK, type Passage, POSITION, STRIDE } from './passage';
import type { Postings } from './postings';
import type { Topic } from './topic';
import { HEADING } from './transcript';

const SECTION: Bm25 = { saturation: 2, lengthDiscount: 0.75 };
/** A pair of words is rare enough for its first occurrence to say most. */
const PAIR: Bm25 = { saturation: 1.2, lengthDiscount: 0.75 };
/** A word in a section's heading counts as this many in its text. */
const HEADING_COUNT = 3;
/** In words. Wide enough for `limit on the number of datasets` to answer `dataset limit`. */
const NEAR = 3;
/** In words, stop words aside: a long sentence, or a table's row. */
const WINDOW = 20;

/** The query's share that stands in some passages, each concept counted once. */
export function coverage({ shares }: Topic, passages: readonly Passage[]): number {
  const seen = new Uint8Array(shares.length);
  let share = 0;
  for (const { found, start, end } of passages) {
    for (let at = start; at < end; at += STRIDE) {
      const concept = found[at + CONCEPT]!;
      if (!seen[concept]) share += shares[concept]!;
      seen[concept] = 1;
    }
  }
  return share;
}

/** BM25, from 0 towards 1. */
export function sectionScore({ shares }: Topic, { found, start, end, length }: Passage, postings: Postings): number {
  if (start === end) return 0;
  const counts = new Int32Array(shares.length);
  for (let at = start; at < end; at += STRIDE)
    counts[found[at + CONCEPT]!]! += found[at + MARK] === HEADING ? HEADING_COUNT : 1;
  const relativeLength = (length * postings.sectionCount) / postings.wordCount;
  let score = 0;
  for (let concept = 0; concept < counts.length; concept++)
    score += shares[concept]! * saturated(counts[concept]!, relativeLength, SECTION);
  return score;
}

export interface Closeness {
  /** Neighbours in the query that are neighbours in the text, in the same order. */
  readonly adjacent: number;
  /** Neighbours in the query that stand near each other, in any order. */
  readonly near: number;
  /** The most of the query that one short stretch of text holds. */
  readonly window: number;
}

export function closeness(
  { shares, pairs, pairsOf }: Topic,
  passages: readonly Passage[],
  relativeLength: number,
): Closeness {
  const last = new Int32Array(shares.length).fill(-WINDOW - 1);
  const adjacent = new Int32Array(pairs.length);
  const near = new Int32Array(pairs.length);
  let window = 0;

  for (const { found, start, end } of passages) {
    for (let next = start; next < end; next += STRIDE) {
      const concept = found[next + CONCEPT]!;
      const position = found[next + POSITION]!;
      const own = pairsOf[concept]!;
      for (let at = 0; at < own.length; at++) {
        const pair = own[at]!;
        const isSecond = pairs[pair]![1] === concept;
        const gap = position - last[pairs[pair]![isSecond ? 0 : 1]]!;
        if (gap === 1 && isSecond) adjacent[pair]!++;
        if (gap <= NEAR) near[pair]!++;
      }
      const isNew = position - last[concept]! >= WINDOW;
      last[concept] = position;
      // Only a concept that enters the window can make it better.
      if (!isNew) continue;
      let share = 0;
      for (let other = 0; other < shares.length; other++) if (position - last[other]! < WINDOW) share += shares[other]!;
      if (share > window) window = share;
    }
  }

  const scoreOf = (counts: Int32Array): number =>
    pairs.reduce((sum, [first, second], pair) => {
      return sum + ((shares[first]! + shares[second]!) / 2) * saturated(counts[pair]!, relativeLength, PAIR);
    }, 0);
  return { adjacent: scoreOf(adjacent), near: scoreOf(near), window };
}

/** How much of a name the query spells out: 1 for a title that says nothing else. */
export function fullness(name: Passage): number {
  return Math.min(1, countIn(name) / Math.max(1, name.length));
}
