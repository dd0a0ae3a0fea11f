/** The first pass: BM25F over the postings, for every doc that has a word of the query. */
import { bodyCountOf, IN_HEADING, IN_LABELS, IN_TITLE, merged, type Postings } from './postings';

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

/** Standing in a field counts as this many times k occurrences. A doc's name tells more than one of its headings. */
const FIELD_WEIGHTS = { title: 0.6, labels: 0.6, heading: 0.5 };

export function rarity(having: number, all: number): number {
  return Math.log(1 + (all - having + 0.5) / (having + 0.5));
}

/** From 0 towards 1. `relativeLength` is 1 for a text of average length. */
export function saturated(count: number, relativeLength: number, { saturation, lengthDiscount }: Bm25): number {
  return count / (count + saturation * (1 - lengthDiscount + lengthDiscount * relativeLength));
}

type Visit = (doc: number, value: number) => void;

/** Visits each doc that has any of the terms once, and knows beforehand how many there are. */
function docsWith(postings: Postings, terms: readonly number[]): { count: number; each(visit: Visit): void } {
  const [only] = terms;
  if (only !== undefined && terms.length === 1) {
    return { count: postings.vocabulary.docCounts.get(only), each: (visit) => postings.eachDocWith(only, visit) };
  }
  const values = new Uint32Array(postings.docLimit);
  const docs: number[] = [];
  const gather: Visit = (doc, value) => {
    if (values[doc] === 0) docs.push(doc);
    values[doc] = merged(values[doc]!, value);
  };
  for (const term of terms) postings.eachDocWith(term, gather);
  return { count: docs.length, each: (visit) => docs.forEach((doc) => visit(doc, values[doc]!)) };
}

/** By doc; 0 where it has none of the concepts. */
export function scoreDocs(
  postings: Postings,
  concepts: readonly Concept[],
  { saturation, lengthDiscount }: Bm25,
): Float64Array {
  const scores = new Float64Array(postings.docLimit);
  const perWord = (saturation * lengthDiscount * postings.docCount) / postings.wordCount;
  const least = saturation * (1 - lengthDiscount);
  for (const { terms, weight } of concepts) {
    const docs = docsWith(postings, terms);
    const most = weight * rarity(docs.count, postings.docCount) * (saturation + 1);
    docs.each((doc, value) => {
      let strength = bodyCountOf(value) / (least + perWord * postings.lengthOf(doc));
      if (value & IN_TITLE) strength += FIELD_WEIGHTS.title;
      if (value & IN_LABELS) strength += FIELD_WEIGHTS.labels;
      if (value & IN_HEADING) strength += FIELD_WEIGHTS.heading;
      scores[doc]! += (most * strength) / (strength + 1);
    });
  }
  return scores;
}

export interface Scored {
  /** The doc's number in the postings. */
  readonly id: number;
  readonly path: string;
  readonly score: number;
}

/** Best first. Equal scores go by path, so that the order of indexing never shows. */
export function byScore(a: Omit<Scored, 'id'>, b: Omit<Scored, 'id'>): number {
  return b.score - a.score || (a.path < b.path ? -1 : 1);
}

/** The best accepted docs that score above 0. `accept` may be slow: it is asked only about docs that could make it. */
export function best(
  postings: Postings,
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
      if (score >= floor && score < ceiling) band.push({ id, path: postings.pathOf(id), score });
    }
    for (const doc of band.sort(byScore)) if (found.length < limit && accept(doc.id, doc.path)) found.push(doc);
    ceiling = floor;
  }
  return found;
}

/** The least of the `count` highest scores below `ceiling`; the least positive number where there are fewer. */
function lowestOfBest(scores: Float64Array, ceiling: number, count: number): number {
  if (count >= scores.length) return Number.MIN_VALUE;
  // Its lower half takes the newcomers, and a sort makes room again.
  const kept = new Float64Array(count * 2);
  let [floor, free] = [0, count];
  for (let id = 0; id < scores.length; id++) {
    const score = scores[id]!;
    if (score <= floor || score >= ceiling) continue;
    kept[--free] = score;
    if (free === 0) [floor, free] = [kept.sort()[count]!, count];
  }
  return kept.sort()[count] || Number.MIN_VALUE;
}
