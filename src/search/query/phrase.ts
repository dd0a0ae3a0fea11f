/** Exact phrases, checked against a transcript. Case, accents and punctuation are forgiven; endings are not. */
import type { Place } from '../rank/passage';
import type { InvertedIndex } from '../index/inverted-index';
import type { TextField } from './parser';
import { isUnspaced, tokensOf, wordsOf } from '../analysis/tokenizer';
import { CODE_LINE, HEADING, isMark, isWhole, LINE, TITLE, wordOf } from '../index/forward-index';

/** A phrase's words without their inner punctuation, so that `github` and `GitHub`, which has two parts, are alike. */
export function phraseOf(text: string): string[] {
  return tokensOf(text)
    .flatMap((token) => (isUnspaced(token) ? wordsOf(token).parts : wordsOf(token).parts.join('')))
    .filter((word) => word !== '');
}

/** Where the phrase first starts: in the body if it stands there. It may run over lines, but not over sections. */
export function findPhrase(
  invertedIndex: InvertedIndex,
  doc: number,
  phrase: readonly string[],
  field?: TextField,
): Place | undefined {
  const { strings } = invertedIndex.vocabulary;
  const entries = invertedIndex.transcriptOf(doc);

  const startsAt = (start: number, runsOverLines: boolean): boolean => {
    let [done, offset] = [0, 0];
    for (let at = start; at < entries.length && done < phrase.length; at++) {
      const entry = entries[at]!;
      if (isMark(entry) && !(runsOverLines && (entry === LINE || entry === CODE_LINE))) return false;
      if (isMark(entry) || isWhole(entry)) continue;
      if (!strings.standsIn(wordOf(entry), phrase[done]!, offset)) return false;
      offset += strings.lengthOf(wordOf(entry));
      if (offset === phrase[done]!.length) [done, offset] = [done + 1, 0];
    }
    return done === phrase.length;
  };

  let mark = 0;
  let line = 0;
  // The first heading's mark starts the front matter.
  let section = -2;
  let inName: Place | undefined;
  for (let at = 0; at < entries.length; at++) {
    const entry = entries[at]!;
    if (isMark(entry)) {
      mark = entry;
      if (field === 'title' && mark !== TITLE) break;
      if (mark === LINE || mark === CODE_LINE) line++;
      if (mark === HEADING) section++;
    } else if (!isWhole(entry) && strings.standsIn(wordOf(entry), phrase[0]!, 0) && startsAt(at, mark > HEADING)) {
      const place = { section, line: mark === HEADING ? line + 1 : line, isCode: mark === CODE_LINE };
      if (mark >= HEADING) return place;
      if (field !== 'content') inName = place;
    }
  }
  return inName;
}
