/** What a file's terms and a doc have in common, in a measure that means the same in every library. */
import { rarity, scoreDocs, type Bm25 } from '../search/bm25';
import type { SearchIndex } from '../search/search-index';
import { termOf, tokensOf, wordsOf } from '../search/terms';
import { append } from './grouping';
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
  readonly rarity: number;
}

/** For each of the docs, the terms that it has. Those that it lacks, or that no doc has, still take their share. */
export function overlapOf(terms: Vector, docs: readonly string[], index: SearchIndex): Map<string, SharedTerm[]> {
  const { postings } = index;
  const total = [...terms.values()].reduce((sum, weight) => sum + weight, 0);
  const overlap = new Map<string, SharedTerm[]>();
  for (const [term, weight] of terms) {
    const id = postings.vocabulary.findTerm(term);
    if (id === undefined) continue;
    const rare = rarity(index.docFrequency(term), index.size);
    const fits = scoreDocs(postings, [{ terms: [id], weight: weight / total / rare / (CURVE.saturation + 1) }], CURVE);
    for (const doc of docs) {
      const fit = fits[postings.docOf(doc) ?? -1];
      if (fit) append(overlap, doc, { term, fit, rarity: rare });
    }
  }
  return overlap;
}

export function fitOf(shared: readonly SharedTerm[]): number {
  return shared.reduce((sum, { fit }) => sum + fit, 0);
}

/** Gives the word or identifier that stands for a term in a text. It reads only as far as it must. */
export function spellerOf(text: string): (term: string) => string | undefined {
  const spellings = new Map<string, string>();
  const tokens = new Set(tokensOf(text.replaceAll('.', ' '))).values();
  return (term) => {
    while (!spellings.has(term)) {
      const { value: token } = tokens.next();
      if (token === undefined) break;
      const { parts, wholes } = wordsOf(token);
      for (const word of [...parts, ...wholes].filter((each) => !spellings.has(termOf(each)))) {
        const isIdentifier = parts.length > 1 && word === parts.join('') && token.length <= LONGEST_SHOWN;
        spellings.set(termOf(word), isIdentifier ? token : word);
      }
    }
    const word = spellings.get(term);
    const isFragment =
      word !== undefined &&
      word.length <= SHORT_WORD &&
      !new RegExp(`(?<![a-z])${word.replace(/\W/g, '.')}(?![a-z])`, 'i').test(text);
    return isFragment ? undefined : word;
  };
}

const letters = (word: string): string => word.toLowerCase().replace(/[-_]/g, '');

/** The few shared words that say most, none of them a part of another. */
export function tellingWords(shared: readonly SharedTerm[], spell: (term: string) => string | undefined): string[] {
  const words: string[] = [];
  for (const { term } of shared.toSorted((a, b) => b.fit * b.rarity - a.fit * a.rarity)) {
    const word = spell(term);
    if (word === undefined) continue;
    const repeats = (other: string): boolean =>
      letters(word).includes(letters(other)) || letters(other).includes(letters(word));
    if (!words.some(repeats) && words.push(word) === WORDS_SHOWN) break;
  }
  return words;
}
