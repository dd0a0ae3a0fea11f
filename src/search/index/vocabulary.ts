import { type Column, integers, type Saved } from './storage/column';
import { STOP_WORDS } from '../analysis/stop-words';
import { StringTable } from './storage/string-table';
import { termOf } from '../analysis/tokenizer';
import { FIRST_CONTENT_WORD, FIRST_WORD } from './forward-index';

/** Every word of the docs and every term (a stemmed word), under one numbering, with their frequencies. */
export class Vocabulary {
  readonly strings: StringTable;
  /** By word: its term, or 0 for a string that is only a term. */
  readonly terms: Column;
  /** The words of each term, as a linked list: its first word by term, the next by word, and 0 at the end. */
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
    // Placeholders fill the unused ids. They start with a space, so that no word can equal one.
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

  /** The words that stem to a term, including those that no doc has any more. */
  wordsOf(term: number): number[] {
    const words: number[] = [];
    for (let word = this.firstWords.get(term); word > 0; word = this.nextWords.get(word)) words.push(word);
    return words;
  }

  /** The words that some doc has and that pass a test. */
  wordsWhere(test: (word: number) => boolean): number[] {
    const words: number[] = [];
    const { values, length } = this.uses;
    for (let word = FIRST_WORD; word < length; word++) if (values[word]! > 0 && test(word)) words.push(word);
    return words;
  }
}
