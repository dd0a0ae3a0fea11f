import type { ParsedDoc } from '../../docs/doc';
import { best, type Bm25, scoreDocs } from '../rank/bm25';
import type { LazyBuffer } from './storage/lazy-buffer';
import { InvertedIndex } from './inverted-index';
import { ForwardIndexBuilder } from './forward-index-builder';

/** Compacting reads every transcript, so it waits until that is a small cost for each edit that led to it. */
const MAX_WASTE = 1 / 3;
/** Many terms and no second pass: having more of them should count for more than repeating one. */
const TERM_LIST: Bm25 = { saturation: 2, lengthDiscount: 0.75 };

/** The words of all docs, kept current doc by doc. */
export class SearchIndex {
  private transcriber: ForwardIndexBuilder;

  constructor(private current = new InvertedIndex()) {
    this.transcriber = new ForwardIndexBuilder(current.vocabulary);
  }

  /** Takes what `save` gave, each part in memory of its own. The parts are used in place, and written to. */
  static load(parts: readonly LazyBuffer[]): SearchIndex {
    return new SearchIndex(new InvertedIndex([...parts]));
  }

  /** Some parts are views of the live index: write or copy them before the next change. */
  save(): Uint8Array[] {
    return this.current.save();
  }

  /** Good until the next change, which may number docs and words anew. */
  get invertedIndex(): InvertedIndex {
    return this.current;
  }

  get size(): number {
    return this.current.docCount;
  }

  /** Replaces the doc of the same path. */
  add(parsed: ParsedDoc): void {
    this.remove(parsed.doc.path);
    this.current.insert(parsed.doc.path, this.transcriber.transcribe(parsed));
  }

  remove(path: string): void {
    const doc = this.current.docOf(path);
    if (doc === undefined) return;
    this.current.remove(doc);
    if (this.current.waste <= MAX_WASTE) return;
    this.current = this.current.compacted();
    this.transcriber = new ForwardIndexBuilder(this.current.vocabulary);
  }

  /** How many docs have a term, as `termsOf` gives it. */
  docFrequency(term: string): number {
    const { vocabulary } = this.current;
    return vocabulary.docCounts.get(vocabulary.findTerm(term) ?? 0);
  }

  /** The best docs for weighted terms, with raw BM25F scores. */
  rank(
    terms: ReadonlyMap<string, number>,
    limit: number,
    accept: (path: string) => boolean = () => true,
  ): { path: string; score: number }[] {
    const concepts = [...terms].flatMap(([term, weight]) => {
      const id = this.current.vocabulary.findTerm(term);
      return id === undefined ? [] : [{ terms: [id], weight }];
    });
    const scores = scoreDocs(this.current, concepts, TERM_LIST);
    return best(this.current, scores, limit, (_, path) => accept(path)).map(({ path, score }) => ({ path, score }));
  }
}
