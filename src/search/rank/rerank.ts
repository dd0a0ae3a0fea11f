/** The second pass: puts the first pass's best docs in their final order, by a weighted sum of signals. */
import type { InvertedIndex } from '../index/inverted-index';
import type { WeightedQuery } from '../query/weighted-query';
import type { Scored } from './bm25';
import { conceptsIn, matchedShare, proximity, sectionScores } from './features';
import type { MatchPositions } from './match-positions';

/** Each signal runs from 0 to 1. `npm run bench -- fit search` fits these weights: see docs/search.md. */
export const WEIGHTS = {
  /** The first pass's score, divided by the best doc's: the doc is about these words. */
  doc: 3.3,
  /** The best section's score, divided by the best of any doc: the answer stands in one section. */
  section: 1.5,
  /** The share of the query that the doc has at all, which repeating one word does not raise. */
  coverage: 2,
  /** Word order: `read replica` is not `replica reads`. */
  adjacent: 3,
  /** Words that stand close together are likelier to be about the same thing. */
  near: 2.5,
  /** One sentence or table row holds the whole question. */
  window: 2,
  /** The title has few words beyond the query's, so this is the general page on the subject. */
  title: 1,
  /** Title and query are the same: someone asks for this doc by name. */
  exactTitle: 2.3,
  /** As `title`, for the path, id and tags. */
  labels: 1.8,
  /** The other good hits lie in the same folder, so that folder covers the subject. */
  folder: 3,
  /** A short path. Deep folders hold details, samples and copies. */
  shallow: 2,
  /** The type-ahead score. While someone types, they most likely want a doc by its name. Set by hand. */
  typedName: 10,
};

export type Signals = Readonly<Record<keyof typeof WEIGHTS, number>>;
export const SIGNALS = Object.keys(WEIGHTS) as (keyof Signals)[];

/** How many of the first pass's best docs count towards the `folder` signal. */
const FOLDER_VOTERS = 20;
/** Paths that are deeper than this count as this deep. */
const MAX_DEPTH = 8;

export interface Ranked extends Scored {
  readonly signals: Signals;
  readonly positions: MatchPositions;
  /** One for each of `positions.passages`. */
  readonly sectionScores: readonly number[];
  /** For a doc that was found by meaning more than by words: where its closest passage starts. */
  readonly meaningLine?: number;
}

const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);
const depthOf = (path: string): number => path.split('/', MAX_DEPTH).length;
const highest = (numbers: readonly number[]): number => numbers.reduce((top, number) => Math.max(top, number), 0);
const ratio = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);

/** `pool` starts with the first pass's best, in order. `nameScores` are those of type-ahead, by path. */
export function rerank(
  invertedIndex: InvertedIndex,
  query: WeightedQuery,
  pool: readonly Scored[],
  nameScores: ReadonlyMap<string, number>,
): Ranked[] {
  const allPositions = pool.map(({ id }) => query.positionsIn(id));
  const sections = allPositions.map(({ passages }) => sectionScores(query, passages, invertedIndex));
  const bestSections = sections.map(highest);
  const topScore = highest(pool.map(({ score }) => score));
  const topSection = highest(bestSections);
  const topName = highest([...nameScores.values()]);
  const votes = new Map<string, number>();
  // A query without words lists docs in path order, so votes would only favour large folders.
  for (const { path, score } of query.shares.length > 0 ? pool.slice(0, FOLDER_VOTERS) : []) {
    votes.set(folderOf(path), (votes.get(folderOf(path)) ?? 0) + ratio(score, topScore) / FOLDER_VOTERS);
  }

  return pool.map(({ id, path, score: firstScore }, at) => {
    const positions = allPositions[at]!;
    const { title, labels, passages } = positions;
    const relativeLength = (invertedIndex.lengthOf(id) * invertedIndex.docCount) / invertedIndex.wordCount;
    const { adjacent, near, window } = proximity(query, passages, relativeLength);
    const signals: Signals = {
      doc: ratio(firstScore, topScore),
      section: ratio(bestSections[at]!, topSection),
      coverage: query.shareOf(title.concepts | labels.concepts | conceptsIn(passages)),
      adjacent,
      near,
      window,
      title: matchedShare(title),
      exactTitle: matchedShare(title) * query.shareOf(title.concepts),
      labels: matchedShare(labels),
      folder: votes.get(folderOf(path)) ?? 0,
      shallow: 1 - depthOf(path) / MAX_DEPTH,
      typedName: ratio(nameScores.get(path) ?? 0, topName),
    };
    const score = SIGNALS.reduce((sum, name) => sum + WEIGHTS[name] * signals[name], 0);
    return { id, path, score, signals, positions, sectionScores: sections[at]! };
  });
}
