/** What a file's terms and a doc have in common, in a measure that means the same in every library. */
import { idf, scoreDocs, type Bm25 } from '../../search/rank/bm25';
import type { SearchIndex } from '../../search/index/search-index';
import { termOf, termsOf, tokensOf, wordsOf } from '../../search/analysis/tokenizer';
import { append, memoized } from '../grouping';
import type { Vector } from './vectors';

/** BM25's usual curve: in a doc of average length, two uses of a term make half a match. */
const CURVE: Bm25 = { saturation: 2, lengthDiscount: 0.75 };
const WORDS_SHOWN = 3;
const LONGEST_SHOWN = 40;
/** A piece of an identifier that is this short, such as `xiv` of `ArXiv`, is shown only if it also stands alone. */
const SHORT_WORD = 3;

export interface SharedTerm {
  readonly term: string;
  /** A doc that has every term without end would have fits that add up to 1. */
  readonly fit: number;
  /** How few other docs have the term. */
  readonly idf: number;
}

/** For each of the docs, the terms that it has. Those that it lacks, or that no doc has, still take their share. */
export function overlapOf(terms: Vector, docs: readonly string[], index: SearchIndex): Map<string, SharedTerm[]> {
  const { invertedIndex } = index;
  const total = [...terms.values()].reduce((sum, weight) => sum + weight, 0);
  const overlap = new Map<string, SharedTerm[]>();
  for (const [term, weight] of terms) {
    const id = invertedIndex.vocabulary.findTerm(term);
    if (id === undefined) continue;
    const rare = idf(index.docFrequency(term), index.size);
    const fits = scoreDocs(
      invertedIndex,
      [{ terms: [id], weight: weight / total / rare / (CURVE.saturation + 1) }],
      CURVE,
    );
    for (const doc of docs) {
      const fit = fits[invertedIndex.docOf(doc) ?? -1];
      if (fit) append(overlap, doc, { term, fit, idf: rare });
    }
  }
  return overlap;
}

export function fitOf(shared: readonly SharedTerm[]): number {
  return shared.reduce((sum, { fit }) => sum + fit, 0);
}

/** The word or identifier that stands for a term among a text's tokens. */
function spelling(term: string, tokens: readonly string[]): string | undefined {
  for (const token of tokens) {
    const { parts, wholes } = wordsOf(token);
    const word = [...parts, ...wholes].find((each) => termOf(each) === term);
    if (word === undefined) continue;
    if (word === parts.join('')) return parts.length > 1 && token.length <= LONGEST_SHOWN ? token : word;
    if (word.length > SHORT_WORD || /[-_]/.test(token)) return word;
  }
  return undefined;
}

/** Reads the text only if it is asked for a term. */
export function spellerOf(text: string): (term: string) => string | undefined {
  const spellings = new Map<string, string | undefined>();
  const tokens = new Map<string, string[]>();
  return (term) =>
    memoized(spellings, term, () => {
      for (const token of tokens.size === 0 ? new Set(tokensOf(text.replaceAll('.', ' '))) : []) {
        for (const each of termsOf(token)) append(tokens, each, token);
      }
      return spelling(term, tokens.get(term) ?? []);
    });
}

const letters = (word: string): string => word.toLowerCase().replace(/[-_]/g, '');

/** The few shared words that say most, none of them a part of another. */
export function salientWords(shared: readonly SharedTerm[], spell: (term: string) => string | undefined): string[] {
  const words: string[] = [];
  for (const { term } of shared.toSorted((a, b) => b.fit * b.idf - a.fit * a.idf)) {
    const word = spell(term);
    if (word === undefined) continue;
    const repeats = (other: string): boolean =>
      letters(word).includes(letters(other)) || letters(other).includes(letters(word));
    if (!words.some(repeats) && words.push(word) === WORDS_SHOWN) break;
  }
  return words;
}
