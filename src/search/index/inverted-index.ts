import { NumberLists } from './storage/number-lists';
import { type Column, integers, type Saved } from './storage/column';
import { StringTable } from './storage/string-table';
import { TermCounter } from './term-counter';
import { entryOf, isMark, isWhole, wordOf } from './forward-index';
import { Vocabulary } from './vocabulary';

/** The positions in `totals`. */
const DOCS = 0;
const SECTIONS = 1;
const WORDS = 2;
const LIVE_SIZE = 3;
const DEAD_SIZE = 4;

/**
 * The postings of each term, and the forward index that they are made from. Docs are numbered in the order in which
 * they are added. A removed doc stays in the postings, where readers skip it, but is subtracted from every count at
 * once, so that scores never depend on the history of edits.
 */
export class InvertedIndex {
  readonly vocabulary: Vocabulary;
  private readonly paths: StringTable;
  /** By the id of a path: its doc's number plus 1, or 0 if it has no doc now. */
  private readonly docsByPath: Column;
  private readonly pathsByDoc: Column;
  /** By doc: the body's words, stop words aside, plus 1; 0 once removed. */
  private readonly lengths: Column;
  private readonly forwardIndex: NumberLists;
  /** By term: for each doc, the gap from the previous doc's number and the posting's value. */
  private readonly postings: NumberLists;
  /** By term: the last doc in its postings, from which the next gap is counted. */
  private readonly lastDocs: Column;
  private readonly totals: Column;
  private readonly counter = new TermCounter();

  constructor(saved?: Saved) {
    this.vocabulary = new Vocabulary(saved);
    this.paths = new StringTable(saved);
    this.forwardIndex = new NumberLists(saved);
    this.postings = new NumberLists(saved);
    this.docsByPath = integers(saved);
    this.pathsByDoc = integers(saved);
    this.lengths = integers(saved);
    this.lastDocs = integers(saved);
    this.totals = integers(saved);
  }

  save(): Uint8Array[] {
    const tables = [this.vocabulary, this.paths, this.forwardIndex, this.postings];
    const columns = [this.docsByPath, this.pathsByDoc, this.lengths, this.lastDocs, this.totals];
    return [...tables.flatMap((table) => table.save()), ...columns.map((column) => column.save())];
  }

  get docCount(): number {
    return this.totals.get(DOCS);
  }

  get sectionCount(): number {
    return this.totals.get(SECTIONS);
  }

  get wordCount(): number {
    return this.totals.get(WORDS);
  }

  /** Greater than every doc's number: the length for an array by doc. */
  get docLimit(): number {
    return this.lengths.length;
  }

  /** The size of the removed docs, as a share of all that were added. */
  get waste(): number {
    return this.totals.get(DEAD_SIZE) / (this.totals.get(DEAD_SIZE) + this.totals.get(LIVE_SIZE) || 1);
  }

  docOf(path: string): number | undefined {
    const id = this.paths.find(path);
    return id >= 0 && this.docsByPath.get(id) > 0 ? this.docsByPath.get(id) - 1 : undefined;
  }

  pathOf(doc: number): string {
    return this.paths.get(this.pathsByDoc.get(doc));
  }

  /** 0 if and only if the doc has been removed. */
  lengthOf(doc: number): number {
    return this.lengths.get(doc);
  }

  /** The doc's entries in the forward index. Valid only until the next call. */
  entriesOf(doc: number): Uint32Array {
    return this.forwardIndex.read(doc);
  }

  /** `lengthOf` for all docs, for loops that must be fast. Valid only until the next change. */
  get lengthsByDoc(): Uint32Array {
    return this.lengths.values;
  }

  /** Pairs of a gap and a value, removed docs included. Valid only until the next call. */
  postingsOf(term: number): Uint32Array {
    return this.postings.read(term);
  }

  eachDocWith(term: number, visit: (doc: number, value: number) => void): void {
    const list = this.postings.read(term);
    const lengths = this.lengths.values;
    for (let at = 0, doc = 0; at < list.length; at += 2) {
      doc += list[at]!;
      if (lengths[doc]! > 0) visit(doc, list[at + 1]!);
    }
  }

  /** The path must not be in the index already. */
  insert(path: string, entries: Uint32Array): void {
    const doc = this.docLimit;
    const id = this.paths.add(path);
    this.pathsByDoc.push(id);
    this.docsByPath.set(id, doc + 1);
    this.forwardIndex.append(doc, entries);
    this.lengths.push(this.tally(doc, entries, 1));
  }

  remove(doc: number): void {
    this.tally(doc, this.entriesOf(doc), -1);
    this.totals.add(DEAD_SIZE, this.forwardIndex.sizeOf(doc));
    this.forwardIndex.clear(doc);
    this.docsByPath.set(this.pathsByDoc.get(doc), 0);
    this.lengths.set(doc, 0);
  }

  /** A new index of the same docs, without the space that removed docs and their words take. */
  compacted(): InvertedIndex {
    const fresh = new InvertedIndex();
    const { strings } = this.vocabulary;
    const renumbered = new Uint32Array(strings.size);
    const renumber = (entry: number): number => {
      if (isMark(entry)) return entry;
      const word = wordOf(entry);
      return entryOf((renumbered[word] ||= fresh.vocabulary.add(strings.get(word))), isWhole(entry));
    };
    for (let doc = 0; doc < this.docLimit; doc++) {
      if (this.lengthOf(doc) > 0) fresh.insert(this.pathOf(doc), this.entriesOf(doc).map(renumber));
    }
    return fresh;
  }

  /** Adds a doc to the counts and the postings, or subtracts it from the counts. Returns its length. */
  private tally(doc: number, entries: Uint32Array, change: 1 | -1): number {
    const { vocabulary, counter, postings } = this;
    const { length, sections, terms } = counter.count(entries, vocabulary, change);
    for (const column of [this.lastDocs, vocabulary.docCounts]) column.extend(vocabulary.strings.size - column.length);
    const lastDocs = this.lastDocs.values;
    const docCounts = vocabulary.docCounts.values;
    const posting = new Uint32Array(2);
    for (const term of terms) {
      const value = counter.takeValue(term);
      docCounts[term]! += change;
      if (change < 0) continue;
      posting[0] = doc - lastDocs[term]!;
      posting[1] = value;
      postings.append(term, posting);
      lastDocs[term] = doc;
    }
    this.totals.add(DOCS, change);
    this.totals.add(SECTIONS, change * sections);
    this.totals.add(WORDS, change * length);
    this.totals.add(LIVE_SIZE, change * this.forwardIndex.sizeOf(doc));
    return length;
  }
}
