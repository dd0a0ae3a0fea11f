/**
 * A transcript is a doc as numbers: its words in order, with marks between them. Ranking reads word order, sections and
 * lines from it without the disk, and the postings can be made again from it alone.
 *
 *     TITLE words  LABELS words  HEADING  ( [HEADING words]  (LINE | CODE_LINE) words )*
 */

export const TITLE = 1;
/** The path, id and tags. */
export const LABELS = 2;
/** Starts the front matter, and then each section, also one without a heading. */
export const HEADING = 3;
export const LINE = 4;
export const CODE_LINE = 5;

/** Ids below this are no words, for their entries are the marks. */
export const FIRST_WORD = 8;
/** The ids below this are kept for stop words, so that one comparison tells them. */
export const FIRST_CONTENT_WORD = 256;
export const FIRST_ENTRY = FIRST_WORD * 2;
export const FIRST_CONTENT_ENTRY = FIRST_CONTENT_WORD * 2;

/** An entry is a word's id times two, plus one for a whole, which takes no place beside its parts. */
export const wordOf = (entry: number): number => entry >>> 1;
export const isWhole = (entry: number): boolean => (entry & 1) === 1;
export const isMark = (entry: number): boolean => entry < FIRST_ENTRY;
export const entryOf = (word: number, whole: boolean): number => word * 2 + Number(whole);
