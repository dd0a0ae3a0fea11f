/** Where in a doc a hit is shown. */
import { countIn, occurrencesIn, type Passage } from './passage';
import { findPhrase } from './phrase';
import type { Postings } from './postings';
import type { Ranked } from './ranking';
import type { Retrieval } from './retrieval';
import { closeness, coverage, sectionScore } from './signals';
import type { Topic } from './topic';
import { CODE_LINE, HEADING } from './transcript';

/** Prose says more in one line than code does. */
const CODE_DISCOUNT = 0.8;
/** A wrapped sentence goes on in the next line, which the snippet shows too. */
const NEXT_LINE_DISCOUNT = 0.5;
/** The section's score knows its heading, which word order does not. */
const SECTION_WEIGHT = 3;
/** The sections whose word order is looked at. */
const CONTENDERS = 4;

export interface Place {
  /** 0 where only the doc's name matched. */
  readonly line: number;
  readonly isCode: boolean;
}

const NAME: Place = { line: 0, isCode: false };

/** The first phrase if the doc has one; otherwise the best line of the best section, or its heading's line. */
export function placeOf(
  postings: Postings,
  { topic, phrases, named }: Retrieval,
  { id, path, reading }: Ranked,
): Place {
  for (const phrase of phrases) {
    const place = findPhrase(postings, id, phrase);
    if (place && place.line > 0) return place;
  }
  const { title, labels, passages } = reading;
  const addsToName = (some: readonly Passage[]): boolean =>
    coverage(topic, [title, labels, ...some]) > coverage(topic, [title, labels]);
  // Who asks for `ADR-15` does not want the line where it says 15.
  if (named.includes(path) && !addsToName(passages)) return NAME;
  const [frontMatter, ...sections] = passages;
  const contenders = sections
    .filter((passage) => countIn(passage) > 0)
    .map((passage) => ({ passage, score: SECTION_WEIGHT * sectionScore(topic, passage, postings) }))
    .sort((a, b) => b.score - a.score);
  const section = bestOf(contenders.slice(0, CONTENDERS), ({ passage, score }) => {
    const { adjacent, window } = closeness(topic, [passage], 1);
    return score + adjacent + window;
  })?.passage;
  // Front matter mostly repeats the title and the tags.
  const passage = section ?? (addsToName(passages.slice(0, 1)) ? frontMatter : undefined);
  return (passage && bestLine(topic, passage)) ?? NAME;
}

function bestLine(topic: Topic, passage: Passage): Place | undefined {
  const occurrences = occurrencesIn(passage);
  const lines = new Map<number, Place & { concepts: Set<number> }>();
  for (const { concept, line, mark } of occurrences) {
    if (mark === HEADING) continue;
    if (!lines.has(line)) lines.set(line, { line, isCode: mark === CODE_LINE, concepts: new Set() });
    lines.get(line)?.concepts.add(concept);
  }
  const best = bestOf([...lines.values()], ({ line, isCode, concepts }) => {
    const added = [...(lines.get(line + 1)?.concepts ?? [])].filter((concept) => !concepts.has(concept));
    return (topic.shareOf(concepts) + NEXT_LINE_DISCOUNT * topic.shareOf(added)) * (isCode ? CODE_DISCOUNT : 1);
  });
  // A heading's words come before its line's mark.
  return best ?? (occurrences[0] && { line: occurrences[0].line + 1, isCode: false });
}

/** The first of the best. */
function bestOf<T>(items: readonly T[], scoreOf: (item: T) => number): T | undefined {
  const scores = items.map(scoreOf);
  const top = scores.reduce((a, b) => Math.max(a, b), 0);
  return items[scores.findIndex((score) => score >= top - Number.EPSILON)];
}
