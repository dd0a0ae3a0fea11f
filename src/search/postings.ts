import { NumberLists } from './number-lists';
import { type Column, integers, type Saved } from './column';
import { StringTable } from './string-table';
import {
  entryOf,
  FIRST_CONTENT_ENTRY,
  FIRST_ENTRY,
  HEADING,
  isMark,
  isWhole,
  LABELS,
  TITLE,
  wordOf,
} from './transcript';
import { Vocabulary } from './vocabulary';

/** A posting's value: these bits say where the term stands, and the bits above them how often the body has it. */
export const IN_TITLE = 1;
export const IN_LABELS = 2;
export const IN_HEADING = 4;
export const IN_BODY = 8;
const FIELD_BITS = IN_BODY - 1;

export const bodyCountOf = (value: number): number => value >>> 3;
/** The value of two terms taken as one. */
export const merged = (a: number, b: number): number => (a & ~FIELD_BITS) + (b & ~FIELD_BITS) + ((a | b) & FIELD_BITS);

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
export class Postings {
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
  /** By term, and all zeros between calls of `tally`. */
  private readonly values = integers();
  private readonly lastSections = integers();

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

  save(): Saved {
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
    const pair = new Uint32Array(2);
    const length = this.tally(doc, 1, (term, value) => {
      pair[0] = doc - this.lastDocs.get(term);
      pair[1] = value;
      this.lists.append(term, pair);
      this.lastDocs.set(term, doc);
    });
    this.lengths.push(length);
  }

  remove(doc: number): void {
    this.tally(doc, -1);
    this.totals.add(DEAD_SIZE, this.transcripts.sizeOf(doc));
    this.transcripts.clear(doc);
    this.docsByPath.set(this.pathsByDoc.get(doc), 0);
    this.lengths.set(doc, 0);
  }

  /** The same docs, without a trace of the removed ones and their words. */
  compacted(): Postings {
    const fresh = new Postings();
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

  /** Counts a doc in or out, reports each of its terms, and gives its length. */
  private tally(doc: number, change: 1 | -1, report?: (term: number, value: number) => void): number {
    const { vocabulary } = this;
    const scratch = [this.values, this.lastSections];
    for (const column of [...scratch, vocabulary.uses, vocabulary.sectionCounts]) {
      column.extend(vocabulary.strings.size - column.length);
    }
    const [values, lastSections] = [this.values.values, this.lastSections.values];
    const [termOf, uses, sectionCounts] = [
      vocabulary.terms.values,
      vocabulary.uses.values,
      vocabulary.sectionCounts.values,
    ];
    const entries = this.transcriptOf(doc);
    const terms: number[] = [];
    let mark = 0;
    let headings = 0;
    let section = 1;
    let length = 1;

    for (let at = 0; at < entries.length; at++) {
      const entry = entries[at]!;
      if (entry < FIRST_ENTRY) {
        mark = entry;
        // The name and the front matter count as one section together.
        if (mark === HEADING) section = ++headings;
        continue;
      }
      const word = entry >>> 1;
      const term = termOf[word]!;
      if (lastSections[term] === 0) terms.push(term);
      if (lastSections[term] !== section) sectionCounts[term]! += change;
      lastSections[term] = section;
      uses[word]! += change;
      if (mark === TITLE) values[term]! |= IN_TITLE;
      else if (mark === LABELS) values[term]! |= IN_LABELS;
      else {
        values[term] = (values[term]! + IN_BODY) | (mark === HEADING ? IN_HEADING : 0);
        // 1 unless it is a stop word or a whole, without a branch that could not be predicted.
        length += ((FIRST_CONTENT_ENTRY - 1 - entry) >>> 31) & ~entry;
      }
    }

    for (const term of terms) {
      vocabulary.docCounts.add(term, change);
      report?.(term, values[term]!);
      values[term] = lastSections[term] = 0;
    }
    this.totals.add(DOCS, change);
    this.totals.add(SECTIONS, change * section);
    this.totals.add(WORDS, change * length);
    this.totals.add(LIVE_SIZE, change * this.transcripts.sizeOf(doc));
    return length;
  }
}
