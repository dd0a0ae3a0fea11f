/** A posting's value: the low three bits say which fields have the term, and the rest count it in the body. */
export const IN_TITLE = 1;
export const IN_LABELS = 2;
export const IN_HEADING = 4;
export const IN_BODY = 8;
const FIELD_BITS = IN_BODY - 1;

export const bodyCountOf = (value: number): number => value >>> 3;
/** The value of two postings of one doc, for terms that count as one. */
export const merged = (a: number, b: number): number => (a & ~FIELD_BITS) + (b & ~FIELD_BITS) + ((a | b) & FIELD_BITS);
