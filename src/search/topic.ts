/** The concepts of a query, made ready for the close reading of a few docs. */
import { type Concept, rarity } from './bm25';
import type { Token, Word } from './interpretation';
import { tellingWords } from './matching';
import { CONCEPT, LINE_NUMBER, MARK, type Passage, POSITION, STRIDE } from './passage';
import type { Postings } from './postings';
import { isMark, LINE, placesOf, wordOf } from './transcript';

/** A pasted page is read by its rarest words. Below 255, for a byte holds a concept's number. */
const MAX_CONCEPTS = 64;
/** Holds the occurrences of a usual query, for allocating costs more than filling. */
const FOUND_ROOM = 1 << 14;

export interface Reading {
  readonly title: Passage;
  readonly labels: Passage;
  /** The front matter, and then each section. */
  readonly passages: readonly Passage[];
}

export class Topic {
  /** All of them, for the first pass. */
  readonly concepts: readonly Concept[];
  /** By concept: its part of the query's weight, by its rarity among sections. They add up to 1. */
  readonly shares: readonly number[];
  /** Concepts that are neighbours in the query, in its order. */
  readonly pairs: readonly (readonly [number, number])[];
  /** By concept: the places in `pairs` of those that it is in. */
  readonly pairsOf: readonly (readonly number[])[];
  private readonly leadingTerms: readonly number[];
  /** By term: its concept plus 1, or 0. */
  private readonly conceptsByTerm: Uint8Array;
  private found = new Int32Array(0);
  private filled = 0;

  constructor(
    private readonly postings: Postings,
    tokens: readonly Token[],
  ) {
    const { sectionCounts, strings } = postings.vocabulary;
    const keyOf = ({ terms }: Word): string => terms.join();
    const known = tellingWords(tokens).filter(({ terms }) => terms.length > 0);
    const distinct = new Map(known.toSorted((a, b) => a.weight - b.weight).map((word) => [keyOf(word), word]));
    this.concepts = [...distinct.values()];

    const worthOf = ({ terms, weight }: Word): number => {
      const sections = terms.reduce((sum, term) => sum + sectionCounts.get(term), 0);
      return weight * rarity(Math.min(sections, postings.sectionCount), postings.sectionCount);
    };
    const read = [...distinct.values()].sort((a, b) => worthOf(b) - worthOf(a)).slice(0, MAX_CONCEPTS);
    const total = read.reduce((sum, word) => sum + worthOf(word), 0);
    this.shares = read.map((word) => worthOf(word) / total);
    this.leadingTerms = read.map(({ terms }) => terms[0]!);
    this.conceptsByTerm = new Uint8Array(strings.size);
    // Marks have no term, and must stop the reader too.
    this.conceptsByTerm[0] = 1;
    read.forEach(({ terms }, concept) => terms.forEach((term) => (this.conceptsByTerm[term] ||= concept + 1)));

    const keys = read.map(keyOf);
    const order = tokens
      .flatMap(({ parts }) => parts.filter(({ isStop }) => !isStop))
      .map((word) => keys.indexOf(keyOf(word)));
    const pairs = order.slice(1).map((second, before) => [order[before]!, second] as const);
    const usable = pairs.filter(([first, second]) => first >= 0 && second >= 0 && first !== second);
    this.pairs = [...new Map(usable.map((pair) => [pair.join(), pair])).values()];
    this.pairsOf = read.map((_, concept) => this.pairs.flatMap((pair, at) => (pair.includes(concept) ? at : [])));
  }

  /** The concept of a word as the docs have it, folded. */
  conceptOf(word: string): number | undefined {
    const { strings, terms } = this.postings.vocabulary;
    const term = terms.get(Math.max(0, strings.find(word)));
    return term > 0 && this.conceptsByTerm[term] ? this.conceptsByTerm[term] - 1 : undefined;
  }

  /** A term for each concept, the most telling first. */
  stems(): string[] {
    return this.leadingTerms.map((term) => this.postings.vocabulary.strings.get(term));
  }

  shareOf(concepts: Iterable<number>): number {
    let share = 0;
    for (const concept of concepts) share += this.shares[concept]!;
    return share;
  }

  /** Where the concepts stand in a doc. */
  read(doc: number): Reading {
    const entries = this.postings.transcriptOf(doc);
    const terms = this.postings.vocabulary.terms.values;
    if (stops.length <= entries.length * 2) stops = new Int32Array(entries.length * 4 + 2);
    const count = findStops(entries, terms, this.conceptsByTerm, stops);
    if (this.filled + (count / 2) * STRIDE > this.found.length) {
      this.found = new Int32Array(Math.max(FOUND_ROOM, (count / 2) * STRIDE));
      this.filled = 0;
    }
    const { found, conceptsByTerm } = this;
    const passages: Passage[] = [];
    let end = this.filled;
    let passage: Passage = { length: 0, found, start: end, end };
    let mark = 0;
    let line = 0;
    let firstPosition = 0;

    for (let at = 0; at < count; at += 2) {
      const entry = stops[at]!;
      const position = stops[at + 1]!;
      if (!isMark(entry)) {
        found[end + CONCEPT] = conceptsByTerm[terms[wordOf(entry)]!]! - 1;
        found[end + POSITION] = position;
        found[end + MARK] = mark;
        found[end + LINE_NUMBER] = line;
        passage.end = end += STRIDE;
      } else if ((mark = entry) >= LINE) {
        line++;
      } else {
        passage.length = position - firstPosition;
        firstPosition = position;
        passages.push((passage = { length: 0, found, start: end, end }));
      }
    }
    passage.length = stops[count + 1]! - firstPosition;
    this.filled = end;
    return { title: passages[0]!, labels: passages[1]!, passages: passages.slice(2) };
  }
}

let stops = new Int32Array(0);

/**
 * Writes each mark or word of a concept with its position, and after them the last position. Gives the places used by
 * the former. Most of a query's time goes here, so the loop has no branch: it always writes, and only sometimes moves on.
 */
function findStops(entries: Uint32Array, terms: Uint32Array, conceptsByTerm: Uint8Array, found: Int32Array): number {
  let count = 0;
  let position = 0;
  for (let at = 0; at < entries.length; at++) {
    const entry = entries[at]! | 0;
    found[count] = entry;
    found[count + 1] = position;
    count += ((conceptsByTerm[terms[wordOf(entry)]!]! + 0xff) >> 8) * 2;
    position += placesOf(entry);
  }
  found[count + 1] = position;
  return count;
}
