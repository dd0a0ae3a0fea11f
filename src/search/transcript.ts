/**
 * A transcript is a doc as numbers: its words in order, with marks between them. Ranking reads word order, sections and
 * lines from it without the disk, and the postings can be made again from it alone.
 *
 *     TITLE words  LABELS words  HEADING  ( [HEADING words]  (LINE | CODE_LINE) words )*
 */
import type { ParsedDoc } from '../docs/doc';
import { detached, tokensOf, wordsOf } from './terms';
import { FIRST_WORD, type Vocabulary } from './vocabulary';

/** An entry is a word's id times two, plus one for a whole, which takes no place beside its parts. */
export const wordOf = (entry: number): number => entry >>> 1;
export const isWhole = (entry: number): boolean => (entry & 1) === 1;
export const isMark = (entry: number): boolean => entry < FIRST_WORD * 2;
export const entryOf = (word: number, whole: boolean): number => word * 2 + Number(whole);

export const TITLE = 1;
/** The path, id and tags. */
export const LABELS = 2;
/** Starts the front matter, and then each section, also one without a heading. */
export const HEADING = 3;
export const LINE = 4;
export const CODE_LINE = 5;

/** Enough for the tokens that keep coming back, at about 10 MB. */
const REMEMBERED_TOKENS = 60_000;
const EXTENSION = /\.\w{1,8}$/;

/** By line number: 1 for the lines of examples. */
function codeLinesOf({ examples }: ParsedDoc, count: number): Uint8Array {
  const isCode = new Uint8Array(count + 1);
  for (const { line, code } of examples) isCode.fill(1, line, line + code.split('\n').length + 1);
  return isCode;
}

export class Transcriber {
  private readonly remembered = new Map<string, readonly number[]>();

  constructor(private readonly vocabulary: Vocabulary) {}

  transcribe(parsed: ParsedDoc): number[] {
    const { doc, sections } = parsed;
    const entries: number[] = [];
    const write = (mark: number, text: string): void => {
      entries.push(mark);
      if (text === '') return;
      for (const token of tokensOf(text)) {
        for (const entry of this.remembered.get(token) ?? this.learn(token)) entries.push(entry);
      }
    };

    write(TITLE, doc.title);
    write(LABELS, [doc.path.replace(EXTENSION, ''), doc.id ?? '', ...doc.tags].join(' '));
    write(HEADING, '');
    const lines = parsed.text.split('\n');
    const isCode = codeLinesOf(parsed, lines.length);
    let next = 0;
    lines.forEach((text, before) => {
      let heading = '';
      while (sections[next]?.line === before + 1) write(HEADING, (heading = sections[next++]!.heading));
      // The heading's own line would only repeat it, unless the heading was cut short.
      const repeats = heading !== '' && !heading.endsWith('…');
      write(isCode[before + 1] ? CODE_LINE : LINE, repeats ? '' : text);
    });
    return entries;
  }

  private learn(token: string): readonly number[] {
    const { parts, wholes } = wordsOf(token);
    const entries = [...wholes, ...parts].map((word, at) => entryOf(this.vocabulary.add(word), at < wholes.length));
    if (this.remembered.size >= REMEMBERED_TOKENS) this.remembered.clear();
    this.remembered.set(detached(token), entries);
    return entries;
  }
}
