/** Puts the first pass's best docs in their final order. docs/search.md says how the weights were chosen. */
import type { Scored } from './bm25';
import type { Postings } from './postings';
import { closeness, coverage, fullness, sectionScore } from './signals';
import type { Reading, Topic } from './topic';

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
type Signal = keyof typeof WEIGHTS;
const SIGNALS = Object.keys(WEIGHTS) as Signal[];

/** The first pass's best docs, which vote for their folders. */
const FOLDER_VOTERS = 20;
/** From this depth on, all paths are alike. */
const DEEPEST = 8;

export interface Ranked extends Scored {
  readonly reading: Reading;
}

const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);
const highest = (numbers: readonly number[]): number => numbers.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);

/** `pool` starts with the first pass's best, in order. `nameScores` are those of type-ahead, by path. */
export function rank(
  postings: Postings,
  topic: Topic,
  pool: readonly Scored[],
  nameScores: ReadonlyMap<string, number>,
): Ranked[] {
  const docs = pool.map((doc) => {
    const reading = topic.read(doc.id);
    return {
      ...doc,
      reading,
      section: highest(reading.passages.map((passage) => sectionScore(topic, passage, postings))),
    };
  });
  const topScore = highest(docs.map(({ score }) => score));
  const topSection = highest(docs.map(({ section }) => section));
  const topName = highest([...nameScores.values()]);
  const votes = new Map<string, number>();
  // Without words the order is that of the paths, and a folder's size says nothing.
  for (const { path, score } of topic.shares.length > 0 ? pool.slice(0, FOLDER_VOTERS) : []) {
    votes.set(folderOf(path), (votes.get(folderOf(path)) ?? 0) + score / topScore / FOLDER_VOTERS);
  }

  return docs.map(({ id, path, score, reading, section }) => {
    const { title, labels, passages } = reading;
    const signals: Record<Signal, number> = {
      doc: score / topScore,
      section: section > Number.MIN_VALUE ? section / topSection : 0,
      coverage: coverage(topic, [title, labels, ...passages]),
      ...closeness(topic, passages, (postings.lengthOf(id) * postings.docCount) / postings.wordCount),
      title: fullness(title),
      exactTitle: fullness(title) * coverage(topic, [title]),
      labels: fullness(labels),
      folder: votes.get(folderOf(path)) ?? 0,
      shallow: 1 - Math.min(path.split('/').length, DEEPEST) / DEEPEST,
      typedName: (nameScores.get(path) ?? 0) / topName,
    };
    return { id, path, reading, score: SIGNALS.reduce((sum, signal) => sum + WEIGHTS[signal] * signals[signal], 0) };
  });
}
