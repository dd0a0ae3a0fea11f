/** Counts the terms of one doc at a time. Every word of every doc passes through here. */
import { IN_BODY, IN_HEADING, IN_LABELS, IN_TITLE } from './posting-value';
import { FIRST_CONTENT_ENTRY, FIRST_ENTRY, HEADING, LABELS, TITLE } from './forward-index';
import type { Vocabulary } from './vocabulary';

export interface Counts {
  /** The body's words, stop words aside, plus 1. */
  readonly length: number;
  readonly sections: number;
  /** Each once. Overwritten by the next call. */
  readonly terms: Int32Array;
}

export class TermCounter {
  /** By term, side by side: its posting's value, and the last section that had it. All zeros between docs. */
  private states = new Int32Array();
  private terms = new Int32Array();

  /** Adds `change` to the vocabulary's uses and section counts. `takeValue` must follow for each of the terms. */
  count(entries: Uint32Array, vocabulary: Vocabulary, change: 1 | -1): Counts {
    const { size } = vocabulary.strings;
    for (const column of [vocabulary.uses, vocabulary.sectionCounts]) column.extend(size - column.length);
    if (this.states.length < size * 2) this.states = new Int32Array(size * 3);
    if (this.terms.length <= entries.length) this.terms = new Int32Array(entries.length * 2 + 1);
    const { states, terms } = this;
    const termOf = vocabulary.terms.values;
    const uses = vocabulary.uses.values;
    const sectionCounts = vocabulary.sectionCounts.values;
    let termCount = 0;
    let headings = 0;
    let section = 1;
    let length = 1;
    let field = 0;
    let inBody = 0;

    for (let at = 0; at < entries.length; at++) {
      const entry = entries[at]! | 0;
      if (entry < FIRST_ENTRY) {
        field = entry === TITLE ? IN_TITLE : entry === LABELS ? IN_LABELS : entry === HEADING ? IN_HEADING : 0;
        inBody = entry >= HEADING ? 1 : 0;
        // The name and the front matter count as one section together.
        if (entry === HEADING) section = ++headings;
        continue;
      }
      // The rest has no branch, for none could be predicted. A shift by 31 leaves only the sign.
      const term = termOf[entry >>> 1]! | 0;
      const lastSection = states[term * 2 + 1]!;
      terms[termCount] = term;
      termCount += (lastSection - 1) >>> 31;
      sectionCounts[term]! += change & ((lastSection - section) >> 31);
      uses[entry >>> 1]! += change;
      states[term * 2] = (states[term * 2]! + inBody * IN_BODY) | field;
      states[term * 2 + 1] = section;
      length += ((FIRST_CONTENT_ENTRY - 1 - entry) >>> 31) & ~entry & inBody;
    }
    return { length, sections: section, terms: terms.subarray(0, termCount) };
  }

  /** The value of the term's posting for the doc that was counted last. */
  takeValue(term: number): number {
    const value = this.states[term * 2]!;
    this.states[term * 2] = this.states[term * 2 + 1] = 0;
    return value;
  }
}
