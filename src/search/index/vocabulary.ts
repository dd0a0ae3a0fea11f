import { type Column, integers, type Saved } from './storage/column';
import { STOP_WORDS } from '../analysis/stop-words';
import { StringTable } from './storage/string-table';
import { termOf } from '../analysis/tokenizer';
import { FIRST_CONTENT_WORD, FIRST_WORD } from './forward-index';

/** Every word and term of the docs, under one numbering, and how often each is in use. */
export class Vocabulary {
  readonly strings: StringTable;
  /** By word: its term, or 0 for a string that is only a term. */
  readonly terms: Column;
  /** By term: one of its words. `nextWords` leads from each to another, and from the last to 0. */
  private readonly firstWords: Column;
  private readonly nextWords: Column;
  /** By word: its occurrences. */
  readonly uses: Column;
  /** By term: the docs that have it. */
  readonly docCounts: Column;
  /** By term: the sections that have it. */
  readonly sectionCounts: Column;

  constructor(saved?: Saved) {
    this.strings = new StringTable(saved);
    this.terms = integers(saved);
    this.firstWords = integers(saved);
    this.nextWords = integers(saved);
    this.uses = integers(saved);
    this.docCounts = integers(saved);
    this.sectionCounts = integers(saved);
    if (saved) return;
    // No word has a space.
    const fillUpTo = (size: number): void => {
      while (this.strings.size < size) this.strings.add(` ${this.strings.size}`);
    };
    fillUpTo(FIRST_WORD);
    for (const word of STOP_WORDS) this.strings.add(word);
    fillUpTo(FIRST_CONTENT_WORD);
  }

  save(): Uint8Array[] {
    const columns = [this.terms, this.firstWords, this.nextWords, this.uses, this.docCounts, this.sectionCounts];
    return [...this.strings.save(), ...columns.map((column) => column.save())];
  }

  add(word: string): number {
    const id = this.strings.add(word);
    if (this.terms.get(id) === 0) {
      const stem = termOf(word);
      const term = stem === word ? id : this.strings.add(stem);
      this.terms.set(id, term);
      this.nextWords.set(id, this.firstWords.get(term));
      this.firstWords.set(term, id);
    }
    return id;
  }

  /** Undefined where no doc has the term. */
  findTerm(term: string): number | undefined {
    const id = this.strings.find(term);
    return id >= 0 && this.docCounts.get(id) > 0 ? id : undefined;
  }

  /** The words that have a term, in use or not. */
  wordsOf(term: number): number[] {
    const words: number[] = [];
    for (let word = this.firstWords.get(term); word > 0; word = this.nextWords.get(word)) words.push(word);
    return words;
  }

  /** The words in use that pass a test. */
  wordsWhere(test: (word: number) => boolean): number[] {
    const words: number[] = [];
    const { values, length } = this.uses;
    for (let word = FIRST_WORD; word < length; word++) if (values[word]! > 0 && test(word)) words.push(word);
    return words;
  }
}
