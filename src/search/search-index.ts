import type { ParsedDoc } from '../docs/doc';
import { termsOf } from './terms';

const K = 2;
const B = 0.75;

/** Body postings, by doc. */
export class SearchIndex {
  private readonly docs = new Map<string, { length: number; terms: string[] }>();
  private readonly postings = new Map<string, Map<string, number>>();
  private totalLength = 0;

  static load(parts: readonly Uint8Array[]): SearchIndex {
    const index = new SearchIndex();
    const docs = JSON.parse(new TextDecoder().decode(parts[0])) as [string, [string, number][]][];
    for (const [path, counts] of docs) index.insert(path, new Map(counts));
    return index;
  }

  save(): Uint8Array[] {
    const docs = [...this.docs].map(([path, { terms }]) => [
      path,
      terms.map((term) => [term, this.postings.get(term)?.get(path)]),
    ]);
    return [new TextEncoder().encode(JSON.stringify(docs))];
  }

  get size(): number {
    return this.docs.size;
  }

  /** Replaces the doc of the same path. */
  add({ doc, text }: ParsedDoc): void {
    this.remove(doc.path);
    const counts = new Map<string, number>();
    for (const term of termsOf(`${doc.title} ${doc.path} ${text}`)) counts.set(term, (counts.get(term) ?? 0) + 1);
    this.insert(doc.path, counts);
  }

  remove(path: string): void {
    const known = this.docs.get(path);
    if (!known) return;
    for (const term of known.terms) this.postings.get(term)?.delete(path);
    this.totalLength -= known.length;
    this.docs.delete(path);
  }

  docFrequency(term: string): number {
    return this.postings.get(term)?.size ?? 0;
  }

  /** The best docs for weighted terms, with raw BM25 scores. */
  rank(
    terms: ReadonlyMap<string, number>,
    limit: number,
    accept: (path: string) => boolean = () => true,
  ): { path: string; score: number }[] {
    const scores = new Map<string, number>();
    for (const [term, weight] of terms) {
      const frequency = this.docFrequency(term);
      const rarity = Math.log(1 + (this.size - frequency + 0.5) / (frequency + 0.5));
      for (const [path, count] of this.postings.get(term) ?? []) {
        const norm = 1 - B + (B * (this.docs.get(path)?.length ?? 0) * this.size) / this.totalLength;
        scores.set(path, (scores.get(path) ?? 0) + (weight * rarity * count * (K + 1)) / (count + K * norm));
      }
    }
    const ranked = [...scores].filter(([path]) => accept(path)).sort((a, b) => b[1] - a[1]);
    return ranked.slice(0, limit).map(([path, score]) => ({ path, score }));
  }

  private insert(path: string, counts: ReadonlyMap<string, number>): void {
    let length = 0;
    for (const [term, count] of counts) {
      this.postings.set(term, (this.postings.get(term) ?? new Map<string, number>()).set(path, count));
      length += count;
    }
    this.docs.set(path, { length, terms: [...counts.keys()] });
    this.totalLength += length;
  }
}
