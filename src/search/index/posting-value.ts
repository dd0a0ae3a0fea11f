/** A posting's value: these bits say where the term stands, and the bits above them how often the body has it. */
export const IN_TITLE = 1;
export const IN_LABELS = 2;
export const IN_HEADING = 4;
export const IN_BODY = 8;
const FIELD_BITS = IN_BODY - 1;

export const bodyCountOf = (value: number): number => value >>> 3;
/** The value of two terms taken as one. */
export const merged = (a: number, b: number): number => (a & ~FIELD_BITS) + (b & ~FIELD_BITS) + ((a | b) & FIELD_BITS);
