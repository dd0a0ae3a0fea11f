/** The first pass: BM25F over the postings, for every doc that has a word of the query. */
import { bodyCountOf, IN_BODY, IN_HEADING, IN_LABELS, IN_TITLE, merged } from '../index/posting-value';
import type { InvertedIndex } from '../index/inverted-index';

/** One thing that a query asks for: a term, or the terms that `prefix*` or `word~` stand for, counted as one. */
export interface Concept {
  readonly terms: readonly number[];
  readonly weight: number;
}

export interface Bm25 {
  /** k: the count at which a term earns half of all that it can. */
  readonly saturation: number;
  /** b: how far a count is discounted for the length of its text. */
  readonly lengthDiscount: number;
}

/** A match in a field counts as this many times k occurrences in the body. Title and path say more than one heading. */
const FIELD_WEIGHTS = { title: 0.6, labels: 0.6, heading: 0.5 };

export function idf(having: number, all: number): number {
  return Math.log(1 + (all - having + 0.5) / (having + 0.5));
}

/** From 0 towards 1. `relativeLength` is 1 for a text of average length. */
export function saturated(count: number, relativeLength: number, { saturation, lengthDiscount }: Bm25): number {
  return count / (count + saturation * (1 - lengthDiscount + lengthDiscount * relativeLength));
}

/** The postings of several terms merged into one list. `count` is the number of docs in it, removed ones aside. */
function docsWith(invertedIndex: InvertedIndex, terms: readonly number[]): { count: number; list: Uint32Array } {
  const only = terms[0];
  if (only !== undefined && terms.length === 1) {
    return { count: invertedIndex.vocabulary.docCounts.get(only), list: invertedIndex.postingsOf(only) };
  }
  const values = new Uint32Array(invertedIndex.docLimit);
  let count = 0;
  const gather = (doc: number, value: number): void => {
    if (values[doc] === 0) count++;
    values[doc] = merged(values[doc]!, value);
  };
  for (const term of terms) invertedIndex.eachDocWith(term, gather);
  const list = new Uint32Array(count * 2);
  for (let doc = 0, previous = 0, at = 0; at < list.length; doc++) {
    if (values[doc] === 0) continue;
    list[at++] = doc - previous;
    list[at++] = values[doc]!;
    previous = doc;
  }
  return { count, list };
}

/** The sum of the field weights, by a posting's field bits. */
const FIELD_STRENGTHS = Float64Array.from(
  { length: IN_BODY },
  (_, bits) =>
    (bits & IN_TITLE ? FIELD_WEIGHTS.title : 0) +
    (bits & IN_LABELS ? FIELD_WEIGHTS.labels : 0) +
    (bits & IN_HEADING ? FIELD_WEIGHTS.heading : 0),
);

/** The score of each doc, by its number; 0 where it has none of the concepts. */
export function scoreDocs(
  invertedIndex: InvertedIndex,
  concepts: readonly Concept[],
  { saturation, lengthDiscount }: Bm25,
): Float64Array {
  const scores = new Float64Array(invertedIndex.docLimit);
  const perWord = (saturation * lengthDiscount * invertedIndex.docCount) / invertedIndex.wordCount;
  const least = saturation * (1 - lengthDiscount);
  const lengths = invertedIndex.lengthsByDoc;
  for (const { terms, weight } of concepts) {
    const { count, list } = docsWith(invertedIndex, terms);
    const most = weight * idf(count, invertedIndex.docCount) * (saturation + 1);
    for (let at = 0, doc = 0; at < list.length; at += 2) {
      const length = lengths[(doc += list[at]!)]!;
      const value = list[at + 1]!;
      const strength = bodyCountOf(value) / (least + perWord * length) + FIELD_STRENGTHS[value & (IN_BODY - 1)]!;
      if (length > 0) scores[doc]! += (most * strength) / (strength + 1);
    }
  }
  return scores;
}

export interface Scored {
  /** The doc's number in the postings. */
  readonly id: number;
  readonly path: string;
  readonly score: number;
}

/** Best first. Equal scores go by path, so that results do not depend on the order of indexing. */
export function byScore(a: Omit<Scored, 'id'>, b: Omit<Scored, 'id'>): number {
  return b.score - a.score || (a.path < b.path ? -1 : 1);
}

/**
 * The best accepted docs that score above 0. `accept` may be slow: it is called only for docs that could be in the
 * result.
 */
export function best(
  invertedIndex: InvertedIndex,
  scores: Float64Array,
  limit: number,
  accept: (id: number, path: string) => boolean,
): Scored[] {
  const found: Scored[] = [];
  // Each round takes the next band of scores, and a wider one, in case a filter refuses most docs.
  for (let ceiling = Infinity, width = limit; found.length < limit && ceiling > Number.MIN_VALUE; width *= 4) {
    const floor = lowestOfBest(scores, ceiling, width);
    const band: Scored[] = [];
    for (let id = 0; id < scores.length; id++) {
      const score = scores[id]!;
      if (score >= floor && score < ceiling) band.push({ id, path: invertedIndex.pathOf(id), score });
    }
    for (const doc of band.sort(byScore)) if (found.length < limit && accept(doc.id, doc.path)) found.push(doc);
    ceiling = floor;
  }
  return found;
}

/** The lowest of the `count` highest scores below `ceiling`, or the smallest positive number if there are fewer. */
function lowestOfBest(scores: Float64Array, ceiling: number, count: number): number {
  if (count >= scores.length) return Number.MIN_VALUE;
  // New scores fill the lower half. Once that is full, a sort moves the best to the upper half.
  const kept = new Float64Array(count * 2);
  let floor = Number.MIN_VALUE;
  let free = count;
  for (let id = 0; id < scores.length; id++) {
    const score = scores[id]!;
    if (score <= floor || score >= ceiling) continue;
    kept[--free] = score;
    if (free > 0) continue;
    floor = kept.sort()[count]!;
    free = count;
  }
  return kept.sort()[count] || Number.MIN_VALUE;
}
