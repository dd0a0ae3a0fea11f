/** Adds similarity in meaning to the scores by words. */
import { byScore } from './bm25';
import type { Ranked } from './rerank';

/** Against the weights in rerank.ts. `npm run bench -- fit semantic` scores other values: see docs/semantic-search.md. */
export const MEANING_WEIGHT = 20;
/** A passage has its title and its section's words, so meaning replaces this much of the weights of those signals. */
const REPLACED = { title: 1, section: 0.75 };
/** The less of the query the best doc has, the more meaning counts, up to the inverse of this. */
const MIN_MATCHED_SHARE = 0.25;
/** A doc with less than this share of the query's words is no answer by words. */
const WEAK_SHARE = 0.6;
/** Where nothing is close in meaning, a doc is a likely answer only if one sentence has this share of the words. */
const CERTAIN_SHARE = 0.9;

export interface DocMeaning {
  /** The soft maximum of its passages' similarities. */
  readonly score: number;
  /** The cosine similarity of its best passage, and where that starts. */
  readonly similarity: number;
  readonly line: number;
}

export interface Meaning {
  /** By path. A doc in another language is missing. */
  readonly docs: ReadonlyMap<string, DocMeaning>;
  /** The docs that are closer to the query than chance would make one, best first. */
  readonly close: readonly string[];
  /** The docs that have a rare identifier of the query. */
  readonly exact: ReadonlySet<string>;
  /** Replaces `MEANING_WEIGHT`, for fitting it. */
  readonly weight?: number;
}

export interface Fusion {
  readonly ranked: Ranked[];
  /** Neither words nor meaning found a likely answer. */
  readonly isWeak: boolean;
}

/**
 * `knownShare`: the share of the query's words that any doc has; the signals count only those. `isCorrected`: a word
 * was replaced by one with a similar spelling.
 */
export function fuse(byWords: readonly Ranked[], meaning: Meaning, knownShare: number, isCorrected: boolean): Fusion {
  const matchedShare = ({ signals }: Ranked): number => signals.coverage * knownShare;
  const matched = byWords.reduce((top, doc) => Math.max(top, matchedShare(doc)), 0);
  const close = new Set(meaning.close);
  if (!byWords.some(({ path }) => close.has(path))) {
    const isCertain = !isCorrected && byWords.some(({ signals }) => signals.window * knownShare >= CERTAIN_SHARE);
    return { ranked: [...byWords], isWeak: !isCertain };
  }

  const weight = (meaning.weight ?? MEANING_WEIGHT) / Math.max(MIN_MATCHED_SHARE, matched);
  const lowest = byWords.reduce((low, { path }) => Math.min(low, meaning.docs.get(path)?.score ?? low), Infinity);
  const ranked: Ranked[] = [];
  /** The highest bonus of the docs below, by words. */
  let highest = -Infinity;
  for (const doc of [...byWords].sort(byScore).reverse()) {
    const found = meaning.docs.get(doc.path);
    const replaced = REPLACED.title * doc.signals.title + REPLACED.section * doc.signals.section;
    const own = (found ? weight * (found.score - lowest) : 0) - replaced;
    // The model cannot judge another language, an identifier or a name, so no doc passes one that matches by those.
    const keepsPlace =
      !found || meaning.exact.has(doc.path) || doc.signals.exactTitle > 0.99 || doc.signals.typedName > 0;
    const bonus = keepsPlace ? Math.max(own, highest) : own;
    highest = Math.max(highest, bonus);
    const meaningLine = close.has(doc.path) && matchedShare(doc) < WEAK_SHARE ? found?.line : undefined;
    ranked.push({ ...doc, score: doc.score + bonus, meaningLine });
  }
  return { ranked, isWeak: false };
}
