/** A query's concepts with their weights: what both passes of the ranking and the snippets work from. */
import { type Concept, idf } from '../rank/bm25';
import { contentWords, type Token, type Word } from './expansion';
import type { InvertedIndex } from '../index/inverted-index';
import { type ConceptSet, findMatches, type MatchPositions, MAX_CONCEPTS } from '../rank/match-positions';

/** One side of a pair of concepts that are neighbours in the query. */
interface Pairing {
  /** The pair's position in `pairs`. */
  readonly pair: number;
  readonly other: number;
  readonly isSecond: boolean;
}

/** Valid only until the index changes. */
export class WeightedQuery {
  /**
   * Every concept, for the first pass. The members below cover the `MAX_CONCEPTS` rarest, numbered from the rarest on.
   */
  readonly concepts: readonly Concept[];
  /** By concept: its share of the query's weight, by its IDF among sections. They add up to 1. */
  readonly shares: readonly number[];
  /** For each two concepts that are neighbours in the query: the mean of their shares. */
  readonly pairs: readonly number[];
  /** By concept: the pairs that it belongs to. */
  readonly pairsOf: readonly (readonly Pairing[])[];
  /** By concept: its first term. */
  private readonly leadingTerms: readonly number[];
  /** By word's id: its concept. */
  private readonly words = new Map<number, number>();
  /** The same, in the form that `findMatches` takes. */
  private readonly conceptByWord: Uint8Array;
  private byWord: ReadonlyMap<string, number> | undefined;

  constructor(
    private readonly invertedIndex: InvertedIndex,
    tokens: readonly Token[],
  ) {
    const { sectionCount, vocabulary } = invertedIndex;
    const keyOf = ({ terms }: Word): string | number => (terms.length === 1 ? terms[0]! : terms.join());
    const known = contentWords(tokens).filter(({ terms }) => terms.length > 0);
    const distinct = new Map(known.sort((a, b) => a.weight - b.weight).map((word) => [keyOf(word), word]));
    const concepts = (this.concepts = [...distinct.values()]);

    const worthOf = ({ terms, weight }: Word): number => {
      const sections = terms.reduce((sum, term) => sum + vocabulary.sectionCounts.get(term), 0);
      return weight * idf(Math.min(sections, sectionCount), sectionCount);
    };
    const rarest = concepts
      .map((word) => ({ word, worth: worthOf(word) }))
      .sort((a, b) => b.worth - a.worth)
      .slice(0, MAX_CONCEPTS);
    const total = rarest.reduce((sum, { worth }) => sum + worth, 0);
    const shares = (this.shares = rarest.map(({ worth }) => worth / total));
    this.leadingTerms = rarest.map(({ word }) => word.terms[0]!);
    rarest.forEach(({ word: { terms } }, concept) => {
      for (const term of terms) {
        for (const word of vocabulary.wordsOf(term)) if (!this.words.has(word)) this.words.set(word, concept);
      }
    });
    this.conceptByWord = new Uint8Array(vocabulary.strings.size);
    for (const [word, concept] of this.words) this.conceptByWord[word] = concept + 1;

    const keys = rarest.map(({ word }) => keyOf(word));
    const pairs: number[] = (this.pairs = []);
    const pairsOf = (this.pairsOf = rarest.map((): Pairing[] => []));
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

  /** The concept of each matching word, by its folded spelling. */
  conceptsByWord(): ReadonlyMap<string, number> {
    const { strings } = this.invertedIndex.vocabulary;
    return (this.byWord ??= new Map(Array.from(this.words, ([word, concept]) => [strings.get(word), concept])));
  }

  /** A term for each concept, the rarest first. */
  stems(): string[] {
    return this.leadingTerms.map((term) => this.invertedIndex.vocabulary.strings.get(term));
  }

  shareOf(concepts: ConceptSet): number {
    let share = 0;
    for (let rest = concepts, concept = 0; rest > 0; rest >>= 1, concept++)
      if (rest & 1) share += this.shares[concept]!;
    return share;
  }

  /** Where the concepts stand in a doc. */
  positionsIn(doc: number): MatchPositions {
    return findMatches(this.invertedIndex.entriesOf(doc), this.conceptByWord);
  }
}
