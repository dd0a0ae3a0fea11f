/** Picks the inferred docs. A ranking always has a first place, so the docs must also show evidence that stands alone. */
import { nameOf, folderOf, isChangelog } from './paths';
import type { Link } from './link';
import type { Places } from './places';
import { rarityInDocs, type Judgement, type Relevance, type RelevanceSources } from './relevance';
import { sharedWords } from './shared-words';
import { mapped, weightedSum, type Vector } from './vectors';
import { READ_CHARACTERS } from './vocabulary';

/** Fitted to tell the docs that files cite from the best docs for other repositories' files. */
const EVIDENCE = {
  /** How fully the doc has the file's frequent terms: 1 would be all of them, each many times. */
  words: 10,
  /** The same for the terms of its path. */
  pathWords: 6,
  /** How much of the doc's title the file has. */
  title: 4,
  /** The cosine with the likest file that cites the doc. */
  likeness: 12,
  /** The doc's share of the citing files in the same folder. */
  folder: 6,
  /** The log of the file's distinct terms: a few match by chance, many do not. */
  length: 0.8,
  /** The log of how far the library falls short of MANY_DOCS: among few docs, chance matches are rare. */
  fewDocs: 1,
} as const;
const MANY_DOCS = 100;
const FEW_DOCS = 5;
/** One of the best docs must reach this for the file to get any suggestion, and each suggestion the second figure. */
const CONVINCING = 8.5;
const PLAUSIBLE = 6.5;
const BEST_DOCS = 5;

/** A doc this far behind the best is some fifty times less likely to be the one. */
const MAX_GAP = 4;
/** Only so many are examined for each place in the answer. */
const EXAMINED_PER_PLACE = 2;
/** What BM25 gives a term of rarity 1 that a doc has without end. */
const FULL_MATCH = 3;
/** A file with fewer terms is yet to be written, and only its path can be judged. */
const MIN_TERMS = 5;
/** Cosines from which two files do the same kind of work, by content and by path. Paths are alike more easily. */
const ALIKE = { content: 0.15, path: 0.5 };
/** Where this share of a folder's files cite a doc, it is the folder's doc. */
const FOLDER_WIDE = 0.25;

type Sources = RelevanceSources & { readonly places: Places };

/** How fully each doc has the terms, from 0 to 1. Terms that no doc has count against all. */
function fitsOf(terms: Vector, docs: ReadonlySet<string>, sources: Sources): Map<string, number> {
  const full = FULL_MATCH * [...terms.values()].reduce((sum, weight) => sum + weight, 0);
  const query = mapped(terms, (weight, term) => weight / full / rarityInDocs(sources, term));
  return new Map(sources.index.rank(query, docs.size, (doc) => docs.has(doc)).map(({ path, score }) => [path, score]));
}

function evidenceFor(
  file: string,
  candidates: readonly Relevance[],
  { terms, frequent, path }: Judgement,
  sources: Sources,
): number[] {
  const { index, places } = sources;
  const docs = new Set(candidates.map(({ doc }) => doc.path));
  const isBlank = terms.size < MIN_TERMS;
  const pathFits = fitsOf(path, docs, sources);
  const wordFits = isBlank ? pathFits : fitsOf(frequent, docs, sources);
  const folder = folderOf(file);

  return candidates.map(({ doc, title, votes }) => {
    const siblings = votes?.siblings.length ?? 0;
    // Files at the top or straight in `src` may have nothing to do with each other.
    const isFolders = places.isTelling(folder) && siblings >= places.sizeOf(folder) * FOLDER_WIDE;
    const isNeighbours = siblings > 0 ? isBlank || isFolders : isBlank && (votes?.nearest.path ?? 0) >= ALIKE.path;
    const words = wordFits.get(doc.path) ?? 0;
    const evidence = weightedSum(EVIDENCE, {
      words,
      pathWords: pathFits.get(doc.path) ?? 0,
      title,
      likeness: votes?.nearest.content ?? 0,
      folder: words > 0 ? (votes?.byFolder ?? 0) : 0,
      length: Math.log(1 + Math.max(terms.size, MIN_TERMS)),
      fewDocs: Math.max(0, Math.log(MANY_DOCS / Math.max(index.size, FEW_DOCS))),
    });
    return isNeighbours ? Math.max(evidence, CONVINCING) : evidence;
  });
}

function whySuggested({ votes }: Relevance, words: readonly string[]): string | undefined {
  const [sibling, ...others] = votes?.siblings ?? [];
  if (sibling)
    return `Cited by ${nameOf(sibling)}${others.length > 0 ? ` and ${others.length} more` : ''} in the same folder`;
  const byLikeness = votes && `Cited by a similar file, ${votes.nearest.file}`;
  if (votes && (votes.nearest.content >= ALIKE.content || votes.nearest.path >= ALIKE.path)) return byLikeness;
  return words.length > 0 ? `Shares the word${words.length > 1 ? 's' : ''} ${words.join(', ')}` : undefined;
}

export function suggest(
  { file, text }: { readonly file: string; readonly text: string },
  judgement: Judgement,
  { count, taken }: { readonly count: number; readonly taken: ReadonlySet<string> },
  sources: Sources,
): Link[] {
  const open = judgement.ranking.filter(
    ({ doc }) => !taken.has(doc.path) && doc.path !== file && !isChangelog(doc.path),
  );
  const candidates = open
    .filter(({ score }) => score >= (open[0]?.score ?? 0) - MAX_GAP)
    .slice(0, count * EXAMINED_PER_PLACE);
  const evidence = evidenceFor(file, candidates, judgement, sources);
  if (!evidence.slice(0, BEST_DOCS).some((each) => each >= CONVINCING)) return [];

  const chosen = candidates.filter((_, position) => (evidence[position] ?? 0) >= PLAUSIBLE).slice(0, count);
  const terms = new Map([...judgement.path, ...judgement.frequent]);
  const unexplained = chosen.filter((candidate) => !whySuggested(candidate, [])).map(({ doc }) => doc.path);
  const words = sharedWords(`${file} ${text.slice(0, READ_CHARACTERS)}`, terms, unexplained, sources.index);
  return chosen.flatMap((candidate): Link[] => {
    const why = whySuggested(candidate, words.get(candidate.doc.path) ?? []);
    return why === undefined ? [] : [{ doc: candidate.doc, basis: 'inferred', why, citedAt: [] }];
  });
}
