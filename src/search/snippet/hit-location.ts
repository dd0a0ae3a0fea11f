/** Where in a doc a hit is shown. */
import { CONCEPT, type Concepts, LINE_NUMBER, MARK, type Passage, type Place, STRIDE } from '../rank/passage';
import { findPhrase } from '../query/phrase';
import type { InvertedIndex } from '../index/inverted-index';
import type { Ranked } from '../rank/rerank';
import type { Retrieval } from '../search';
import { closeness, conceptsIn } from '../rank/features';
import type { WeightedQuery } from '../query/weighted-query';
import { CODE_LINE, HEADING } from '../index/forward-index';

/** Prose says more in one line than code does. */
const CODE_DISCOUNT = 0.8;
/** A wrapped sentence goes on in the next line, which the snippet shows too. */
const NEXT_LINE_DISCOUNT = 0.5;
/** The section's score knows its heading, which word order does not. */
const SECTION_WEIGHT = 3;
/** The sections whose word order is looked at. */
const CONTENDERS = 4;

const NAME: Place = { section: 0, line: 0, isCode: false };

/** The first phrase if the doc has one; otherwise the best line of the best section, or its heading's line. */
export function placeOf(
  invertedIndex: InvertedIndex,
  { topic, phrases, named }: Retrieval,
  { id, path, reading, sectionScores }: Ranked,
): Place {
  for (const phrase of phrases) {
    const place = findPhrase(invertedIndex, id, phrase);
    if (place && place.line > 0) return place;
  }
  const { title, labels, passages } = reading;
  const beyondName = ~(title.concepts | labels.concepts);
  // Who asks for `ADR-15` does not want the line where it says 15.
  if (named.includes(path) && !(conceptsIn(passages) & beyondName)) return NAME;
  const best = bestPassage(topic, passages, sectionScores);
  // Front matter mostly repeats the title and the tags.
  if (best === 0 && !(passages[0]!.concepts & beyondName)) return NAME;
  return bestLine(topic, passages[best]!, best - 1);
}

/** The first passage, which is the front matter, wins only where no section has a concept. */
function bestPassage(topic: WeightedQuery, passages: readonly Passage[], scores: readonly number[]): number {
  const contenders: number[] = [];
  for (let at = 1; at < passages.length; at++) {
    if (passages[at]!.concepts === 0) continue;
    let place = contenders.length;
    for (; place > 0 && scores[contenders[place - 1]!]! < scores[at]!; place--) {
      if (place < CONTENDERS) contenders[place] = contenders[place - 1]!;
    }
    if (place < CONTENDERS) contenders[place] = at;
  }
  let best = 0;
  let top = -1;
  for (const at of contenders) {
    const { adjacent, window } = closeness(topic, [passages[at]!], 1);
    const score = SECTION_WEIGHT * scores[at]! + adjacent + window;
    if (score <= top + Number.EPSILON) continue;
    best = at;
    top = score;
  }
  return best;
}

/** The first of the best, in a passage that has a concept. It goes backwards, so as to know each line's next one. */
function bestLine(topic: WeightedQuery, { found, start, end }: Passage, section: number): Place {
  // A heading's words come before its line's mark.
  let best: Place = { section, line: found[start + LINE_NUMBER]! + 1, isCode: false };
  let top = 0;
  let below: Concepts = 0;
  let lineBelow = 0;
  for (let at = end - STRIDE; at >= start && found[at + MARK] !== HEADING;) {
    const line = found[at + LINE_NUMBER]!;
    const mark = found[at + MARK];
    let concepts: Concepts = 0;
    for (; at >= start && found[at + LINE_NUMBER] === line; at -= STRIDE) concepts |= 1 << found[at + CONCEPT]!;
    const added = lineBelow === line + 1 ? below & ~concepts : 0;
    const share = topic.shareOf(concepts) + NEXT_LINE_DISCOUNT * topic.shareOf(added);
    const score = share * (mark === CODE_LINE ? CODE_DISCOUNT : 1);
    if (score >= top - Number.EPSILON) best = { section, line, isCode: mark === CODE_LINE };
    top = Math.max(top, score);
    below = concepts;
    lineBelow = line;
  }
  return best;
}
