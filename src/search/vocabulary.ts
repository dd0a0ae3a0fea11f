import { type Column, integers, type Saved } from './column';
import { STOP_WORDS } from './stop-words';
import { StringTable } from './string-table';
import { termOf } from './terms';

/** Ids below this are no words: a transcript uses them as marks. */
export const FIRST_WORD = 8;
/** Stop words get the lowest ids, so one comparison tells them, and one or two bytes hold them. */
export const FIRST_CONTENT_WORD = FIRST_WORD + STOP_WORDS.size;

/** Every word and term of the docs, under one numbering, and how often each is in use. */
export class Vocabulary {
  readonly strings: StringTable;
  /** By word: its term, or 0 for a string that is only a term. */
  readonly terms: Column;
  /** By word: its occurrences. */
  readonly uses: Column;
  /** By term: the docs that have it. */
  readonly docCounts: Column;
  /** By term: the sections that have it. */
  readonly sectionCounts: Column;

  constructor(saved?: Saved) {
    this.strings = new StringTable(saved);
    this.terms = integers(saved);
    this.uses = integers(saved);
    this.docCounts = integers(saved);
    this.sectionCounts = integers(saved);
    if (saved) return;
    for (let mark = 0; mark < FIRST_WORD; mark++) this.strings.add(` ${mark}`);
    for (const word of STOP_WORDS) this.strings.add(word);
  }

  save(): Saved {
    const columns = [this.terms, this.uses, this.docCounts, this.sectionCounts];
    return [...this.strings.save(), ...columns.map((column) => column.save())];
  }

  add(word: string): number {
    const id = this.strings.add(word);
    if (this.terms.get(id) === 0) {
      const term = termOf(word);
      this.terms.set(id, term === word ? id : this.strings.add(term));
    }
    return id;
  }

  /** Undefined where no doc has the term. */
  findTerm(term: string): number | undefined {
    const id = this.strings.find(term);
    return id >= 0 && this.docCounts.get(id) > 0 ? id : undefined;
  }

  /** The words in use that pass a test. */
  wordsWhere(test: (word: number) => boolean): number[] {
    const words: number[] = [];
    const { values, length } = this.uses;
    for (let word = FIRST_WORD; word < length; word++) if (values[word]! > 0 && test(word)) words.push(word);
    return words;
  }
}
