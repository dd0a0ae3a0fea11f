/** The second pass: what a close reading says about each of the first pass's best docs. */
import { type Bm25, saturated } from './bm25';
import { CONCEPT, type Concepts, countIn, MAX_CONCEPTS, MARK, type Passage, POSITION, STRIDE } from './passage';
import type { InvertedIndex } from '../index/inverted-index';
import type { WeightedQuery } from '../query/weighted-query';
import { HEADING } from '../index/forward-index';

const SECTION: Bm25 = { saturation: 2, lengthDiscount: 0.75 };
/** A pair of words is rare enough for its first occurrence to say most. */
const PAIR: Bm25 = { saturation: 1.2, lengthDiscount: 0.75 };
/** A word in a section's heading counts as this many in its text. */
const HEADING_COUNT = 3;
/** In words. Wide enough for `limit on the number of datasets` to answer `dataset limit`. */
const NEAR = 3;
/** In words, stop words aside: a long sentence, or a table's row. */
const WINDOW = 20;

/** The concepts that stand anywhere in some passages. */
export function conceptsIn(passages: readonly Passage[]): Concepts {
  let all = 0;
  for (let at = 0; at < passages.length; at++) all |= passages[at]!.concepts;
  return all;
}

/** For one call at a time. */
const scratch = { counts: new Int32Array(MAX_CONCEPTS), last: new Int32Array(MAX_CONCEPTS) };

/** By passage: BM25, from 0 towards 1. */
export function sectionScores(
  { shares }: WeightedQuery,
  passages: readonly Passage[],
  invertedIndex: InvertedIndex,
): number[] {
  const { sectionCount, wordCount } = invertedIndex;
  const { counts } = scratch;
  const scores: number[] = [];
  for (let next = 0; next < passages.length; next++) {
    const { found, start, end, length, concepts } = passages[next]!;
    for (let at = start; at < end; at += STRIDE) {
      counts[found[at + CONCEPT]!]! += found[at + MARK] === HEADING ? HEADING_COUNT : 1;
    }
    let score = 0;
    for (let concept = 0; concepts >> concept > 0; concept++) {
      score += shares[concept]! * saturated(counts[concept]!, (length * sectionCount) / wordCount, SECTION);
      counts[concept] = 0;
    }
    scores.push(score);
  }
  return scores;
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
  { shares, pairs, pairsOf }: WeightedQuery,
  passages: readonly Passage[],
  relativeLength: number,
): Closeness {
  const adjacent = pairs.map(() => 0);
  const near = adjacent.slice();
  let window = 0;
  let previous = -WINDOW - 1;
  const last = scratch.last.fill(previous);

  for (let passage = 0; passage < passages.length; passage++) {
    const { found, start, end } = passages[passage]!;
    for (let next = start; next < end; next += STRIDE) {
      const concept = found[next + CONCEPT]!;
      const position = found[next + POSITION]!;
      const own = pairsOf[concept]!;
      for (let at = 0; position - previous <= NEAR && at < own.length; at++) {
        const { pair, other, isSecond } = own[at]!;
        const gap = position - last[other]!;
        if (gap === 1 && isSecond) adjacent[pair]!++;
        if (gap <= NEAR) near[pair]!++;
      }
      const isNew = position - last[concept]! >= WINDOW;
      last[concept] = previous = position;
      // Only a concept that enters the window can make it better.
      if (!isNew) continue;
      let share = 0;
      for (let other = 0; other < shares.length; other++) if (position - last[other]! < WINDOW) share += shares[other]!;
      if (share > window) window = share;
    }
  }

  const result = { adjacent: 0, near: 0, window };
  for (let pair = 0; pair < pairs.length; pair++) {
    result.adjacent += pairs[pair]! * saturated(adjacent[pair]!, relativeLength, PAIR);
    result.near += pairs[pair]! * saturated(near[pair]!, relativeLength, PAIR);
  }
  return result;
}

/** How much of a name the query spells out: 1 for a title that says nothing else. */
export function fullness(name: Passage): number {
  return Math.min(1, countIn(name) / Math.max(1, name.length));
}
