/** Puts the first pass's best docs in their final order. docs/search.md says how the weights were chosen. */
import type { Scored } from './bm25';
import type { InvertedIndex } from '../index/inverted-index';
import type { Reading } from './match-positions';
import { closeness, conceptsIn, fullness, sectionScores } from './features';
import type { WeightedQuery } from '../query/weighted-query';

/** Each signal runs from 0 to 1. */
const WEIGHTS = {
  /** The first pass's score, against the best: the doc is about these words. */
  doc: 3.3,
  /** The best section's score, against the best: the answer stands in one place. */
  section: 1.5,
  /** The doc has all of the query, and not much of one word. */
  coverage: 2,
  /** `read replica` is not `replica reads`. */
  adjacent: 3,
  /** Words that stand together mean something together. */
  near: 2.5,
  /** One sentence or table row holds the whole question. */
  window: 2,
  /** The title says nothing that the query does not: this is the general page on the subject. */
  title: 1,
  /** Title and query are the same: someone asks for this doc by name. */
  exactTitle: 2.3,
  /** As `title`, for the path, id and tags. */
  labels: 1.8,
  /** The other good hits lie in the same folder, so that is where the subject lives. */
  folder: 3,
  /** Deep folders hold details, samples and copies. */
  shallow: 2,
  /** While someone types, a match by name is what they are waiting for. */
  typedName: 10,
};

/** The first pass's best docs, which vote for their folders. */
const FOLDER_VOTERS = 20;
/** From this depth on, all paths are alike. */
const DEEPEST = 8;

export interface Ranked extends Scored {
  readonly reading: Reading;
  /** By passage of the reading. */
  readonly sectionScores: readonly number[];
}

const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

function highest(numbers: readonly number[]): number {
  let top = Number.MIN_VALUE;
  for (let at = 0; at < numbers.length; at++) if (numbers[at]! > top) top = numbers[at]!;
  return top;
}

/** `pool` starts with the first pass's best, in order. `nameScores` are those of type-ahead, by path. */
export function rank(
  invertedIndex: InvertedIndex,
  topic: WeightedQuery,
  pool: readonly Scored[],
  nameScores: ReadonlyMap<string, number>,
): Ranked[] {
  const readings = pool.map(({ id }) => topic.read(id));
  const sections = readings.map(({ passages }) => sectionScores(topic, passages, invertedIndex));
  const bestSections = sections.map(highest);
  const topScore = highest(pool.map(({ score }) => score));
  const topSection = highest(bestSections);
  const topName = highest([...nameScores.values()]);
  const folders = pool.map(({ path }) => folderOf(path));
  const votes = new Map<string, number>();
  // Without words the order is that of the paths, and a folder's size says nothing.
  for (let at = 0; topic.shares.length > 0 && at < Math.min(pool.length, FOLDER_VOTERS); at++) {
    votes.set(folders[at]!, (votes.get(folders[at]!) ?? 0) + pool[at]!.score / topScore / FOLDER_VOTERS);
  }

  return pool.map(({ id, path, score: firstScore }, at) => {
    const reading = readings[at]!;
    const section = bestSections[at]!;
    const { title, labels, passages } = reading;
    const relativeLength = (invertedIndex.lengthOf(id) * invertedIndex.docCount) / invertedIndex.wordCount;
    const { adjacent, near, window } = closeness(topic, passages, relativeLength);
    const score =
      WEIGHTS.doc * (firstScore / topScore) +
      WEIGHTS.section * (section > Number.MIN_VALUE ? section / topSection : 0) +
      WEIGHTS.coverage * topic.shareOf(title.concepts | labels.concepts | conceptsIn(passages)) +
      WEIGHTS.adjacent * adjacent +
      WEIGHTS.near * near +
      WEIGHTS.window * window +
      WEIGHTS.title * fullness(title) +
      WEIGHTS.exactTitle * fullness(title) * topic.shareOf(title.concepts) +
      WEIGHTS.labels * fullness(labels) +
      WEIGHTS.folder * (votes.get(folders[at]!) ?? 0) +
      WEIGHTS.shallow * (1 - depthOf(path) / DEEPEST) +
      WEIGHTS.typedName * ((nameScores.get(path) ?? 0) / topName);
    return { id, path, score, reading, sectionScores: sections[at]! };
  });
}

function depthOf(path: string): number {
  let depth = 1;
  for (let at = path.indexOf('/'); at >= 0 && depth < DEEPEST; at = path.indexOf('/', at + 1)) depth++;
  return depth;
}
