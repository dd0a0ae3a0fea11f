/** How much each doc has to do with a file, judged from words, paths and what other files cite. */
import type { Doc } from '../../docs/doc';
import { idf } from '../../search/rank/bm25';
import type { SearchIndex } from '../../search/index/search-index';
import { keyOf } from '../mentions/code-names';
import { commentsOf } from '../citations/comments';
import type { Copies } from '../copies';
import { memoized } from '../grouping';
import type { NameIndex } from '../mentions/mentions';
import type { Neighbours, Votes } from './neighbours';
import { isChangelog } from '../paths';
import { damped, heaviest, mapped, weightedSum, type Vector } from './vectors';
import { codeTermsOf, READ_CHARACTERS } from './code-terms';
import type { Docs } from '../workspace';

/**
 * Each signal lies between 0 and about 1. The weights were fitted to docs that real files cite, so a score is a log of
 * odds: a doc that is 1 behind another is about a third as likely to be the one. docs/related-docs.md has the method.
 */
const WEIGHTS = {
  /** BM25 of the file's salient terms, relative to the best doc's. */
  words: 4,
  /** The same for the terms of its path. */
  pathWords: 1.5,
  /** How much of the doc's title the file has. */
  title: 1,
  /** Files with like content cite the doc. */
  byContent: 2.5,
  /** Files with like paths do. */
  byPath: 1.5,
  /** Files in the same folder do. */
  byFolder: 1.5,
  /** Files anywhere do. */
  overall: 2,
  /** Other docs link to it, as they do to the main page on a topic. */
  linkedTo: 1.5,
  /** Decisions, runbooks and compliance docs are written to be followed in code. */
  governs: 0.75,
} as const;

const GOVERNING_TYPES = ['adr', 'runbook', 'compliance'];
/** More terms add time, and no longer change the order. */
const QUERY_TERMS = 100;
/** Beyond these, a file's terms are mostly names that it uses once or twice. */
const FREQUENT_TERMS = 30;
/** A doc further down in BM25 does not reach the answer on its words. */
const CANDIDATES = 60;
/** Comments are prose, as docs are, so their words count again; and once more by half where they open the file. */
const OPENING_CHARACTERS = 1500;
const OPENING_WEIGHT = 0.5;
/** About 20 links to a doc make a full signal. */
const FULL_LINKS = Math.log(1 + 20);

export interface Relevance {
  readonly doc: Doc;
  readonly score: number;
  /** How much of the doc's title the file has, from 0 to 1. */
  readonly title: number;
  readonly votes?: Votes;
}

export interface Judgement {
  /** The best first. */
  readonly ranking: readonly Relevance[];
  /** How often the file has each term. */
  readonly terms: Vector;
  /** What the file keeps speaking of, whether or not any doc does. */
  readonly frequent: Vector;
  readonly path: Vector;
}

export interface RelevanceSources {
  readonly docs: Docs;
  readonly index: SearchIndex;
  readonly names: NameIndex;
  readonly neighbours: Neighbours;
  readonly copies: Copies;
}

function idfInDocs({ index }: RelevanceSources, term: string): number {
  return idf(index.docFrequency(term), index.size);
}

function topicOf(file: string, text: string, terms: Vector, { neighbours }: RelevanceSources): Vector {
  const prose = commentsOf(file, text)
    .map(([start, end]) => text.slice(start, end))
    .join('\n');
  const [inProse, inOpening] = [codeTermsOf(prose), codeTermsOf(prose.slice(0, OPENING_CHARACTERS))];
  const share = (count?: number): number => (count ? damped(count) : 0);
  return mapped(terms, (count, term) => {
    const uses = damped(count) + share(inProse.get(term)) + OPENING_WEIGHT * share(inOpening.get(term));
    return uses * neighbours.inCode.of(term) ** 2;
  });
}

const titleTerms = new WeakMap<Doc, string[]>();

function titleShare(doc: Doc, has: (term: string) => boolean, sources: RelevanceSources): number {
  let [shared, all] = [0, 0];
  for (const term of memoized(titleTerms, doc, () => [...codeTermsOf(`${doc.title} ${keyOf(doc.path)}`).keys()])) {
    const weight = idfInDocs(sources, term) ** 2;
    all += weight;
    if (has(term)) shared += weight;
  }
  return all > 0 ? shared / all : 0;
}

/** Ranks the docs that words or neighbours bring up, and the `linked` ones in any case. */
export function judge(file: string, fullText: string, linked: readonly string[], sources: RelevanceSources): Judgement {
  const { docs, index, names, neighbours, copies } = sources;
  const text = fullText.slice(0, READ_CHARACTERS);
  const terms = codeTermsOf(text);
  const weights = topicOf(file, text, terms, sources);
  const known = new Map([...weights].filter(([term]) => index.docFrequency(term) > 0));
  const salient = [
    ...heaviest(
      mapped(known, (weight, term) => weight * idfInDocs(sources, term)),
      QUERY_TERMS,
    ).keys(),
  ];
  const path = neighbours.pathOf(file);

  const relativeScores = (query: Vector): Map<string, number> => {
    const hits = index.rank(
      query,
      CANDIDATES,
      (doc) => doc !== file && !isChangelog(doc) && copies.originalFor(file, doc) === doc,
    );
    return new Map(hits.map((hit) => [hit.path, hit.score / (hits[0]?.score || 1)]));
  };
  const byWords = relativeScores(new Map(salient.map((term) => [term, weights.get(term) ?? 0])));
  const byPath = relativeScores(path);
  const allVotes = neighbours.votesFor(file, terms);

  const candidates = new Set([...linked, ...byWords.keys(), ...byPath.keys(), ...allVotes.keys()]);
  const ranking = [...candidates].sort().flatMap((candidate): Relevance[] => {
    const doc = docs.get(candidate);
    if (!doc) return [];
    const votes = allVotes.get(candidate);
    const { byContent = 0, byPath: byLikePath = 0, byFolder = 0, overall = 0 } = votes ?? {};
    const title = titleShare(doc, (term) => terms.has(term) || path.has(term), sources);
    const score = weightedSum(WEIGHTS, {
      words: byWords.get(candidate) ?? 0,
      pathWords: byPath.get(candidate) ?? 0,
      title,
      byContent,
      byPath: byLikePath,
      byFolder,
      overall,
      linkedTo: Math.min(1, Math.log(1 + names.linksTo(candidate)) / FULL_LINKS),
      governs: Number(GOVERNING_TYPES.includes(doc.type)),
    });
    return [{ doc, score, title, votes }];
  });
  const frequent = heaviest(
    mapped(terms, (count, term) => count * neighbours.inCode.of(term)),
    FREQUENT_TERMS,
  );
  return { ranking: ranking.sort((a, b) => b.score - a.score), terms, frequent, path };
}
