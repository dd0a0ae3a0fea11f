/** Counts the terms of one doc at a time. It runs for every word of every doc, so it works in reused typed arrays. */
import { FIRST_CONTENT_ENTRY, HEADING, isMark, isWhole, LABELS, TITLE, wordOf } from './forward-index';
import { IN_BODY, IN_HEADING, IN_LABELS, IN_TITLE } from './posting-value';
import type { Vocabulary } from './vocabulary';

export interface Counts {
  /** The body's words, stop words aside, plus 1. */
  readonly length: number;
  readonly sections: number;
  /** The doc's distinct terms. */
  readonly terms: readonly number[];
}

export class TermCounter {
  /** By term: its posting's value so far, and the last section that had it. Both are all zeros between docs. */
  private values = new Int32Array();
  private lastSections = new Int32Array();

  /** Adds `change` to the vocabulary's uses and section counts. Call `takeValue` for each of the terms afterwards. */
  count(entries: Uint32Array, vocabulary: Vocabulary, change: 1 | -1): Counts {
    const { size } = vocabulary.strings;
    for (const column of [vocabulary.uses, vocabulary.sectionCounts]) column.extend(size - column.length);
    if (this.values.length < size) {
      this.values = new Int32Array(size * 2);
      this.lastSections = new Int32Array(size * 2);
    }
    const { values, lastSections } = this;
    const termByWord = vocabulary.terms.values;
    const uses = vocabulary.uses.values;
    const sectionCounts = vocabulary.sectionCounts.values;
    const terms: number[] = [];
    let headings = 0;
    let section = 1;
    let length = 1;
    let field = 0;
    let isBody = false;

    for (let at = 0; at < entries.length; at++) {
      const entry = entries[at]!;
      if (isMark(entry)) {
        field = entry === TITLE ? IN_TITLE : entry === LABELS ? IN_LABELS : entry === HEADING ? IN_HEADING : 0;
        isBody = entry >= HEADING;
        // The title, the labels and the front matter count as one section together.
        if (entry === HEADING) section = ++headings;
        continue;
      }
      const term = termByWord[wordOf(entry)]!;
      if (lastSections[term] !== section) {
        if (lastSections[term] === 0) terms.push(term);
        lastSections[term] = section;
        sectionCounts[term]! += change;
      }
      uses[wordOf(entry)]! += change;
      values[term] = (values[term]! + (isBody ? IN_BODY : 0)) | field;
      if (isBody && entry >= FIRST_CONTENT_ENTRY && !isWhole(entry)) length++;
    }
    return { length, sections: section, terms };
  }

  /** The value of the term's posting for the doc that was counted last. Resets the term for the next doc. */
  takeValue(term: number): number {
    const value = this.values[term]!;
    this.values[term] = this.lastSections[term] = 0;
    return value;
  }
}
