/**
 * The forward index holds each doc as a list of entries: the ids of its words in order, with marks between them.
 * Ranking gets word order, sections and lines from it without reading the file, and the postings can be rebuilt from it
 * alone.
 *
 *     TITLE words  LABELS words  HEADING  ( [HEADING words]  (LINE | CODE_LINE) words )*
 */

export const TITLE = 1;
/** The path, id and tags. */
export const LABELS = 2;
/** Starts the front matter, and then each section, even one that has no heading. */
export const HEADING = 3;
export const LINE = 4;
export const CODE_LINE = 5;

/** Word ids start here, so that no word's entry equals a mark. */
export const FIRST_WORD = 8;
/** Stop words get the ids below this, so that one comparison identifies them. */
export const FIRST_CONTENT_WORD = 256;
const FIRST_ENTRY = FIRST_WORD * 2;
export const FIRST_CONTENT_ENTRY = FIRST_CONTENT_WORD * 2;

/**
 * An entry is a word's id times two, plus one if the word is a whole (`getactor`, before its parts `get` and `actor`).
 * A whole does not count as a position, so that its parts stay adjacent to the words around them.
 */
export const wordOf = (entry: number): number => entry >>> 1;
export const isWhole = (entry: number): boolean => (entry & 1) === 1;
export const isMark = (entry: number): boolean => entry < FIRST_ENTRY;
export const entryOf = (word: number, whole: boolean): number => word * 2 + Number(whole);
