/** The concepts of a query, made ready for the close reading of a few docs. */
import { type Concept, idf } from '../rank/bm25';
import type { Token, Word } from './expansion';
import { tellingWords } from './filter';
import { type Concepts, MAX_CONCEPTS } from '../rank/passage';
import type { InvertedIndex } from '../index/inverted-index';
import { Reader, type Reading } from '../rank/match-positions';

/** A concept's part in a pair. */
interface Pairing {
  /** The pair's place in `pairs`. */
  readonly pair: number;
  readonly other: number;
  readonly isSecond: boolean;
}

const reader = new Reader();

/** A topic and its readings are good until the next one is made. */
export class WeightedQuery {
  /** All of them, for the first pass. */
  readonly concepts: readonly Concept[];
  /** By concept: its part of the query's weight, by its idf among sections. They add up to 1. */
  readonly shares: readonly number[];
  /** For each two concepts that are neighbours in the query: the mean of their shares. */
  readonly pairs: readonly number[];
  /** By concept. */
  readonly pairsOf: readonly (readonly Pairing[])[];
  /** By concept. */
  private readonly leadingTerms: readonly number[];
  /** By word's id: its concept. */
  private readonly words = new Map<number, number>();
  private byWord: ReadonlyMap<string, number> | undefined;

  constructor(
    private readonly invertedIndex: InvertedIndex,
    tokens: readonly Token[],
  ) {
    const { sectionCount, vocabulary } = invertedIndex;
    const keyOf = ({ terms }: Word): string | number => (terms.length === 1 ? terms[0]! : terms.join());
    const known = tellingWords(tokens).filter(({ terms }) => terms.length > 0);
    const distinct = new Map(known.sort((a, b) => a.weight - b.weight).map((word) => [keyOf(word), word]));
    const concepts = (this.concepts = [...distinct.values()]);

    const worthOf = ({ terms, weight }: Word): number => {
      const sections = terms.reduce((sum, term) => sum + vocabulary.sectionCounts.get(term), 0);
      return weight * idf(Math.min(sections, sectionCount), sectionCount);
    };
    const read = concepts
      .map((word) => ({ word, worth: worthOf(word) }))
      .sort((a, b) => b.worth - a.worth)
      .slice(0, MAX_CONCEPTS);
    const total = read.reduce((sum, { worth }) => sum + worth, 0);
    const shares = (this.shares = read.map(({ worth }) => worth / total));
    this.leadingTerms = read.map(({ word }) => word.terms[0]!);
    read.forEach(({ word: { terms } }, concept) => {
      for (const term of terms) {
        for (const word of vocabulary.wordsOf(term)) if (!this.words.has(word)) this.words.set(word, concept);
      }
    });
    reader.lookFor(this.words, vocabulary.strings.size);

    const keys = read.map(({ word }) => keyOf(word));
    const pairs: number[] = (this.pairs = []);
    const pairsOf = (this.pairsOf = read.map((): Pairing[] => []));
    let first = -1;
    for (const { parts } of tokens) {
      for (const word of parts) {
        if (word.isStop) continue;
        const second = keys.indexOf(keyOf(word));
        const isPair = first >= 0 && second >= 0 && first !== second;
        if (isPair && !pairsOf[second]!.some(({ other, isSecond }) => isSecond && other === first)) {
          pairsOf[first]!.push({ pair: pairs.length, other: second, isSecond: false });
          pairsOf[second]!.push({ pair: pairs.length, other: first, isSecond: true });
          pairs.push((shares[first]! + shares[second]!) / 2);
        }
        first = second;
      }
    }
  }

  /** By word as the docs have it, folded. */
  conceptsByWord(): ReadonlyMap<string, number> {
    const { strings } = this.invertedIndex.vocabulary;
    return (this.byWord ??= new Map(Array.from(this.words, ([word, concept]) => [strings.get(word), concept])));
  }

  /** A term for each concept, the most telling first. */
  stems(): string[] {
    return this.leadingTerms.map((term) => this.invertedIndex.vocabulary.strings.get(term));
  }

  shareOf(concepts: Concepts): number {
    let share = 0;
    for (let rest = concepts, concept = 0; rest > 0; rest >>= 1, concept++)
      if (rest & 1) share += this.shares[concept]!;
    return share;
  }

  /** Where the concepts stand in a doc. */
  read(doc: number): Reading {
    return reader.read(this.invertedIndex.unitsOf(doc));
  }
}
