/** Where a query's concepts stand in one part of a doc. A query meets thousands, so they are numbers, not objects. */

/** The numbers of one occurrence, in the order of `Occurrence`. */
export const CONCEPT = 0;
export const POSITION = 1;
export const MARK = 2;
export const LINE_NUMBER = 3;
export const STRIDE = 4;

/** A set of concepts, one bit for each. */
export type Concepts = number;
/** So many fit in a small integer. A pasted page is read by its rarest words. */
export const MAX_CONCEPTS = 30;

export interface Passage {
  /** Words, stop words aside. */
  length: number;
  concepts: Concepts;
  /** Its occurrences lie here, from `start` up to `end`. */
  readonly found: Int32Array;
  readonly start: number;
  end: number;
}

export interface Occurrence {
  readonly concept: number;
  /** Counts the words before it, stop words aside. */
  readonly position: number;
  /** The transcript's mark before it. */
  readonly mark: number;
  readonly line: number;
}

export interface Place {
  /** The position among the doc's sections; negative before the first. */
  readonly section: number;
  /** 0 in the title or the labels. */
  readonly line: number;
  readonly isCode: boolean;
}

export const countIn = ({ start, end }: Passage): number => (end - start) / STRIDE;

/** For the few passages that are shown. */
export function occurrencesIn({ found, start, end }: Passage): Occurrence[] {
  const occurrences: Occurrence[] = [];
  for (let at = start; at < end; at += STRIDE) {
    const [concept, position] = [found[at + CONCEPT]!, found[at + POSITION]!];
    occurrences.push({ concept, position, mark: found[at + MARK]!, line: found[at + LINE_NUMBER]! });
  }
  return occurrences;
}
