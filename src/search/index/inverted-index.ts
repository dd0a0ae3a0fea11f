import { NumberLists } from './storage/number-lists';
import { type Column, integers, type Saved } from './storage/column';
import { StringTable } from './storage/string-table';
import { TermCounter } from './term-counter';
import { entryOf, isMark, isWhole, wordOf } from './forward-index';
import { Vocabulary } from './vocabulary';

/** The places in `totals`. */
const DOCS = 0;
const SECTIONS = 1;
const WORDS = 2;
const LIVE_SIZE = 3;
const DEAD_SIZE = 4;

/**
 * Each doc's transcript and each term's docs. Docs are numbered as they come. A removed doc stays in the terms' lists,
 * where readers skip it, but leaves every count at once: scores never depend on the history of edits.
 */
export class InvertedIndex {
  readonly vocabulary: Vocabulary;
  private readonly paths: StringTable;
  /** By path: its doc plus 1, or 0. */
  private readonly docsByPath: Column;
  private readonly pathsByDoc: Column;
  /** By doc: the body's words, stop words aside, plus 1; 0 once removed. */
  private readonly lengths: Column;
  private readonly transcripts: NumberLists;
  /** By term: pairs of the step from the previous doc, and a value. */
  private readonly lists: NumberLists;
  private readonly lastDocs: Column;
  private readonly totals: Column;
  private readonly counter = new TermCounter();

  constructor(saved?: Saved) {
    this.vocabulary = new Vocabulary(saved);
    this.paths = new StringTable(saved);
    this.transcripts = new NumberLists(saved);
    this.lists = new NumberLists(saved);
    this.docsByPath = integers(saved);
    this.pathsByDoc = integers(saved);
    this.lengths = integers(saved);
    this.lastDocs = integers(saved);
    this.totals = integers(saved);
  }

  save(): Uint8Array[] {
    const tables = [this.vocabulary, this.paths, this.transcripts, this.lists];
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

  /** Above the number of every doc. */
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

  /** 0 for a removed doc, and only for that. */
  lengthOf(doc: number): number {
    return this.lengths.get(doc);
  }

  /** Overwritten by the next call. */
  transcriptOf(doc: number): Uint32Array {
    return this.transcripts.read(doc);
  }

  /** The transcript as it is stored. */
  unitsOf(doc: number): Uint16Array {
    return this.transcripts.unitsOf(doc);
  }

  /** `lengthOf` for all docs, for loops that must be fast. Good until the next change. */
  get lengthsByDoc(): Uint32Array {
    return this.lengths.values;
  }

  /** Pairs of the step from the previous doc and a value, removed docs included. Overwritten by the next call. */
  listOf(term: number): Uint32Array {
    return this.lists.read(term);
  }

  eachDocWith(term: number, visit: (doc: number, value: number) => void): void {
    const list = this.lists.read(term);
    const lengths = this.lengths.values;
    for (let at = 0, doc = 0; at < list.length; at += 2) {
      doc += list[at]!;
      if (lengths[doc]! > 0) visit(doc, list[at + 1]!);
    }
  }

  /** The path must not be held already. */
  insert(path: string, entries: Uint32Array): void {
    const doc = this.docLimit;
    const id = this.paths.add(path);
    this.pathsByDoc.push(id);
    this.docsByPath.set(id, doc + 1);
    this.transcripts.append(doc, entries);
    this.lengths.push(this.tally(doc, entries, 1));
  }

  remove(doc: number): void {
    this.tally(doc, this.transcriptOf(doc), -1);
    this.totals.add(DEAD_SIZE, this.transcripts.sizeOf(doc));
    this.transcripts.clear(doc);
    this.docsByPath.set(this.pathsByDoc.get(doc), 0);
    this.lengths.set(doc, 0);
  }

  /** The same docs, without a trace of the removed ones and their words. */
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
      if (this.lengthOf(doc) > 0) fresh.insert(this.pathOf(doc), this.transcriptOf(doc).map(renumber));
    }
    return fresh;
  }

  /** Counts a doc in or out, and gives its length. One that is counted in also joins the lists of its terms. */
  private tally(doc: number, entries: Uint32Array, change: 1 | -1): number {
    const { vocabulary, counter, lists } = this;
    const { length, sections, terms } = counter.count(entries, vocabulary, change);
    for (const column of [this.lastDocs, vocabulary.docCounts]) column.extend(vocabulary.strings.size - column.length);
    const lastDocs = this.lastDocs.values;
    const docCounts = vocabulary.docCounts.values;
    for (let at = 0; at < terms.length; at++) {
      const term = terms[at]!;
      const value = counter.takeValue(term);
      docCounts[term]! += change;
      if (change < 0) continue;
      lists.appendPair(term, doc - lastDocs[term]!, value);
      lastDocs[term] = doc;
    }
    this.totals.add(DOCS, change);
    this.totals.add(SECTIONS, change * sections);
    this.totals.add(WORDS, change * length);
    this.totals.add(LIVE_SIZE, change * this.transcripts.sizeOf(doc));
    return length;
  }
}
