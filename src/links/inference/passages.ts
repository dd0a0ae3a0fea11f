/**
 * Measures a doc against a file, passage by passage, from the forward index. A passage is a section, or a part of a long
 * one. Words that a doc shares with a file mean little when they are scattered, and much when one passage has them all.
 */
import {
  CODE_LINE,
  FIRST_CONTENT_ENTRY,
  HEADING,
  isMark,
  isWhole,
  LABELS,
  wordOf,
} from '../../search/index/forward-index';
import type { FileTerm, FileTerms } from './file-terms';

export interface Passage {
  readonly line: number;
  readonly endLine: number;
  /** Its TF-IDF cosine with the file. */
  readonly cosine: number;
  /** That cosine, plus a little for the identifiers and word pairs that both have. */
  readonly strength: number;
  readonly shared: readonly FileTerm[];
}

/** Each share lies between 0 and 1. */
export interface Match {
  readonly best?: Passage;
  /** The share of the doc's own key terms that the file has. */
  readonly keyTerms: number;
  /** The summed weight of the word pairs that both have. */
  readonly pairs: number;
  /** The greatest share of a heading that the file's path has. */
  readonly headingInPath: number;
  /** The share of the file's path that the doc's title, path and tags have. */
  readonly pathInLabels: number;
  /** The share of the doc's title, path and tags that the file has. */
  readonly labelsInFile: number;
  /** The share of the doc's words that stand in code examples. */
  readonly examples: number;
}

/** A longer section is cut at the next line. */
const PASSAGE_WORDS = 200;
/** Bounds the time for one doc. */
const MAX_ENTRIES = 80_000;
/** A word of a heading counts as this many of the text below it. */
const HEADING_USES = 3;
/** Added to the squared length of a passage's and a heading's vector, so that a few words are not a perfect match. */
const PRIOR = { passage: 4, heading: 0.15 };
/** How much the log of a passage's shared identifiers and pairs adds to its cosine. */
const BONUS = { identifiers: 0.1, pairs: 0.03 };
/** A doc's key terms are those with the highest count ** 0.8 * IDF. The power keeps a much-used term ahead of a rare one. */
const KEY_TERMS = { count: 10, power: 0.8 };
/** Repeats of a pair saturate as a term's do in BM25. */
const PAIR_BM25 = { saturation: 2, lengthDiscount: 0.75, usualWords: 500 };

/** Counts by term id, in an array that is reused from doc to doc. */
class Tally {
  private readonly counts: Float32Array;
  private terms: number[] = [];

  constructor(size: number) {
    this.counts = new Float32Array(size);
  }

  add(term: number, amount: number): void {
    if (this.counts[term] === 0) this.terms.push(term);
    this.counts[term]! += amount;
  }

  /** Visits each term once, and forgets them all. */
  drain(visit: (term: number, count: number) => void): void {
    for (const term of this.terms) {
      visit(term, this.counts[term]!);
      this.counts[term] = 0;
    }
    this.terms = [];
  }
}

export class PassageMatcher {
  private readonly inPassage: Tally;
  private readonly inDoc: Tally;
  /** What the current passage shares with the file: identifiers, and pairs with their weights. */
  private readonly identifiers = new Set<FileTerm>();
  private readonly pairs = new Map<number, number>();

  constructor(private readonly file: FileTerms) {
    const { size } = file.index.vocabulary.strings;
    [this.inPassage, this.inDoc] = [new Tally(size), new Tally(size)];
  }

  match(path: string): Match {
    const { file, inPassage, inDoc } = this;
    const doc = file.index.docOf(path);
    const entries = doc === undefined ? [] : file.index.entriesOf(doc).subarray(0, MAX_ENTRIES);
    const [termOf, vocabularySize] = [file.index.vocabulary.terms.values, file.index.vocabulary.strings.size];
    const [labels, heading] = [new Set<number>(), new Set<number>()];
    const pairs = new Map<number, { weight: number; count: number }>();
    let [field, line, start, length, words, codeWords, headingInPath, sections] = [0, 0, 1, 0, 0, 0, 0, 0];
    let best: Passage | undefined;
    let previous: FileTerm | undefined;

    const endPassage = (): void => {
      const passage = this.drainPassage(start, line);
      // The title and the front matter come before the first section, and are nothing to quote.
      if (sections > 1 && passage.strength > (best?.strength ?? 0)) best = passage;
      [start, length] = [line + 1, 0];
    };

    for (const entry of entries) {
      if (isMark(entry)) {
        if (heading.size > 0) {
          headingInPath = Math.max(headingInPath, this.shareOf(heading, 'path'));
          heading.clear();
        }
        if (entry === HEADING ? sections > 0 : length >= PASSAGE_WORDS) endPassage();
        if (entry === HEADING) sections++;
        else if (entry > HEADING) line++;
        if (entry <= HEADING || field <= HEADING || entry === CODE_LINE) previous = undefined;
        field = entry;
      } else if (entry >= FIRST_CONTENT_ENTRY) {
        const term = termOf[wordOf(entry)]!;
        const known = file.get(term);
        if (known?.identifier) this.identifiers.add(known);
        if (!isWhole(entry)) {
          const weight = known && previous?.next?.get(known);
          if (weight && previous) {
            const key = previous.id * vocabularySize + term;
            this.pairs.set(key, weight);
            pairs.set(key, { weight, count: (pairs.get(key)?.count ?? 0) + 1 });
          }
          previous = known;
        } else if (!known?.word) continue;
        if (field <= LABELS) labels.add(term);
        else if (field === HEADING) heading.add(term);
        if (field === LABELS) continue;
        const uses = field <= HEADING ? HEADING_USES : 1;
        inPassage.add(term, uses);
        inDoc.add(term, uses);
        length++;
        words++;
        if (field === CODE_LINE) codeWords++;
      }
    }
    endPassage();

    const { saturation, lengthDiscount, usualWords } = PAIR_BM25;
    const half = saturation * (1 - lengthDiscount + (lengthDiscount * words) / usualWords);
    return {
      best,
      keyTerms: this.drainKeyTerms(),
      pairs: [...pairs.values()].reduce((sum, { weight, count }) => sum + (weight * count) / (count + half), 0),
      headingInPath,
      pathInLabels: [...labels].reduce((sum, term) => sum + (file.get(term)?.path ?? 0), 0),
      labelsInFile: this.shareOf(labels, 'word'),
      examples: codeWords / (words + 1),
    };
  }

  private drainPassage(line: number, endLine: number): Passage {
    const shared = [...this.identifiers];
    let [dot, squares, identifiers, pairs] = [0, PRIOR.passage, 0, 0];
    this.inPassage.drain((term, count) => {
      const [weight, known] = [(1 + Math.log(count)) * this.file.idf(term), this.file.get(term)];
      squares += weight * weight;
      if (!known?.word) return;
      dot += weight * known.word;
      if (!known.identifier) shared.push(known);
    });
    for (const { identifier } of this.identifiers) identifiers += identifier;
    for (const weight of this.pairs.values()) pairs += weight;
    this.identifiers.clear();
    this.pairs.clear();
    const bonus = BONUS.identifiers * Math.log1p(identifiers) + BONUS.pairs * Math.log1p(pairs);
    const cosine = dot / Math.sqrt(squares);
    return { line, endLine, cosine, strength: cosine + bonus, shared };
  }

  private drainKeyTerms(): number {
    const heaviest: { term: number; weight: number }[] = [];
    this.inDoc.drain((term, count) => {
      const weight = (count === 1 ? 1 : count ** KEY_TERMS.power) * this.file.idf(term);
      if (weight <= (heaviest[KEY_TERMS.count - 1]?.weight ?? 0)) return;
      heaviest.splice(heaviest.findLastIndex((other) => other.weight >= weight) + 1, 0, { term, weight });
      heaviest.length = Math.min(heaviest.length, KEY_TERMS.count);
    });
    const sum = (terms: typeof heaviest): number => terms.reduce((total, { weight }) => total + weight, 0);
    return sum(heaviest.filter(({ term }) => this.file.get(term)?.word)) / (sum(heaviest) || 1);
  }

  /** The share of some terms, by their squared IDF, that the file has among its words or in its path. */
  private shareOf(terms: ReadonlySet<number>, where: 'word' | 'path'): number {
    let [shared, all] = [0, PRIOR.heading];
    for (const term of terms) {
      const weight = this.file.idf(term) ** 2;
      all += weight;
      if (this.file.get(term)?.[where]) shared += weight;
    }
    return shared / all;
  }
}
