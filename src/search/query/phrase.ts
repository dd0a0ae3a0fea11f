/** Exact phrases, checked against the forward index. Case, accents and punctuation are forgiven; endings are not. */
import type { InvertedIndex } from '../index/inverted-index';
import type { TextField } from './parser';
import { isUnspaced, tokensOf, wordsOf } from '../analysis/tokenizer';
import { CODE_LINE, HEADING, isMark, isWhole, LINE, TITLE, wordOf } from '../index/forward-index';

/** A line of a doc. */
export interface DocLocation {
  /** The position among the doc's sections; negative before the first. */
  readonly section: number;
  /** 0 in the title or the labels. */
  readonly line: number;
  readonly isCode: boolean;
}

/** A phrase's words without their inner punctuation, so that `github` and `GitHub`, which has two parts, are alike. */
export function phraseOf(text: string): string[] {
  return tokensOf(text)
    .flatMap((token) => (isUnspaced(token) ? wordsOf(token).parts : wordsOf(token).parts.join('')))
    .filter((word) => word !== '');
}

/**
 * Where the phrase first starts: in the body, or else in the title or labels. It may run over lines, but not over
 * sections.
 */
export function findPhrase(
  invertedIndex: InvertedIndex,
  doc: number,
  phrase: readonly string[],
  field?: TextField,
): DocLocation | undefined {
  const { strings } = invertedIndex.vocabulary;
  const entries = invertedIndex.entriesOf(doc);

  const startsAt = (start: number, runsOverLines: boolean): boolean => {
    let [done, offset] = [0, 0];
    for (let at = start; at < entries.length && done < phrase.length; at++) {
      const entry = entries[at]!;
      if (isMark(entry) && !(runsOverLines && (entry === LINE || entry === CODE_LINE))) return false;
      if (isMark(entry) || isWhole(entry)) continue;
      if (!strings.occursAt(wordOf(entry), phrase[done]!, offset)) return false;
      offset += strings.lengthOf(wordOf(entry));
      if (offset === phrase[done]!.length) [done, offset] = [done + 1, 0];
    }
    return done === phrase.length;
  };

  let mark = 0;
  let line = 0;
  // The first `HEADING` mark starts the front matter, so the second one makes this 0.
  let section = -2;
  let inName: DocLocation | undefined;
  for (let at = 0; at < entries.length; at++) {
    const entry = entries[at]!;
    if (isMark(entry)) {
      mark = entry;
      if (field === 'title' && mark !== TITLE) break;
      if (mark === LINE || mark === CODE_LINE) line++;
      if (mark === HEADING) section++;
    } else if (!isWhole(entry) && strings.occursAt(wordOf(entry), phrase[0]!, 0) && startsAt(at, mark > HEADING)) {
      const location = { section, line: mark === HEADING ? line + 1 : line, isCode: mark === CODE_LINE };
      if (mark >= HEADING) return location;
      if (field !== 'content') inName = location;
    }
  }
  return inName;
}
