/** Picks the inferred docs. A ranking always has a first place, so the docs must also show evidence that stands alone. */
import { isRetired, type Doc } from '../../docs/doc';
import type { Link } from '../link';
import { fitOf, overlapOf, spellerOf, salientWords, type SharedTerm } from './overlap';
import { folderOf, isChangelog, isWithin, nameOf } from '../paths';
import type { PathIndex } from '../mentions/path-index';
import type { Judgement, Relevance, RelevanceSources } from './relevance';
import { weightedSum } from './vectors';
import { isUnwritten, READ_CHARACTERS } from './code-terms';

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
} as const;
/** Among few docs chance matches are rare, so CONVINCING falls by the log of how far a library is short of many. */
const MANY_DOCS = 100;
const FEW_DOCS = 5;
/** One of the best docs must reach this for the file to get any suggestion; the others then need only be plausible. */
const CONVINCING = 8.5;
const PLAUSIBLE = 6.5;
const BEST_DOCS = 5;

/** A doc this far behind the best is some thirty times less likely to be the one. */
const MAX_GAP = 3.5;
/** Only so many are examined for each place in the answer. */
const EXAMINED_PER_PLACE = 2;
/** A file that is yet to be written is judged as a short one. */
const TERMS_TO_COME = 30;
/** Cosines from which two files do the same kind of work, by content and by path. Paths are alike more easily. */
const ALIKE = { content: 0.15, path: 0.5 };
/** Where this share of a folder's files cite a doc, it is the folder's doc. */
const FOLDER_WIDE = 0.25;

type Sources = RelevanceSources & { readonly paths: PathIndex };

interface Candidate extends Relevance {
  readonly evidence: number;
  readonly shared: readonly SharedTerm[];
}

function examine(
  file: string,
  ranked: readonly Relevance[],
  { terms, frequent, path }: Judgement,
  { index, paths }: Sources,
): Candidate[] {
  const docs = ranked.map(({ doc }) => doc.path);
  const isBlank = isUnwritten(terms);
  const inPath = overlapOf(path, docs, index);
  const inText = isBlank ? inPath : overlapOf(frequent, docs, index);
  const folder = folderOf(file);

  return ranked.map((relevance) => {
    const { doc, title, votes } = relevance;
    const [words, pathWords] = [inText.get(doc.path) ?? [], inPath.get(doc.path) ?? []];
    const evidence = weightedSum(EVIDENCE, {
      words: isBlank && title === 0 ? 0 : fitOf(words),
      pathWords: fitOf(pathWords),
      title,
      likeness: votes?.nearest.content ?? 0,
      folder: words.length > 1 ? (votes?.byFolder ?? 0) : 0,
      length: Math.log(1 + (isBlank ? TERMS_TO_COME : terms.size)),
    });
    const siblings = votes?.siblings.length ?? 0;
    // Files at the top or straight in `src` may have nothing to do with each other.
    const isFolders = paths.isSpecificFolder(folder) && siblings >= paths.sizeOf(folder) * FOLDER_WIDE;
    const isNeighbours = siblings > 0 ? isBlank || isFolders : isBlank && (votes?.nearest.path ?? 0) >= ALIKE.path;
    return {
      ...relevance,
      evidence: isNeighbours ? Math.max(evidence, CONVINCING) : evidence,
      shared: [...words, ...pathWords],
    };
  });
}

/** An agent's rule file says where it applies: by its globs, or by the folder that it lies in. */
function mayApply({ path, type, relatedCode }: Doc, file: string): boolean {
  if (path === file) return false;
  if (type !== 'rule') return !isChangelog(path);
  return relatedCode.length === 0 && (/(?:^|\/)\./.test(path) || isWithin(folderOf(path), file));
}

function whySuggested(
  file: string,
  { votes, shared }: Candidate,
  spell: (term: string) => string | undefined,
): string | undefined {
  const [sibling, ...others] = votes?.siblings ?? [];
  const where = folderOf(sibling ?? file) === folderOf(file) ? 'in the same folder' : 'nearby';
  if (sibling) return `Cited by ${nameOf(sibling)}${others.length > 0 ? ` and ${others.length} more` : ''} ${where}`;
  const isAlike = votes && (votes.nearest.content >= ALIKE.content || votes.nearest.path >= ALIKE.path);
  if (isAlike) return `Cited by a similar file, ${votes.nearest.file}`;
  const words = salientWords(shared, spell);
  return words.length > 0 ? `Shares the word${words.length > 1 ? 's' : ''} ${words.join(', ')}` : undefined;
}

export function suggest(
  { file, text }: { readonly file: string; readonly text: string },
  judgement: Judgement,
  { count, taken, cites }: { readonly count: number; readonly taken: ReadonlySet<string>; readonly cites: boolean },
  sources: Sources,
): Link[] {
  const open = judgement.ranking.filter(
    ({ doc, votes }) =>
      !taken.has(sources.copies.originalFor(file, doc.path)) &&
      mayApply(doc, file) &&
      (!isRetired(doc.status) || votes?.siblings.length),
  );
  const close = sources.copies.folded(
    file,
    open.filter(({ score }) => score >= (open[0]?.score ?? 0) - MAX_GAP),
    ({ doc }) => doc.path,
  );
  const candidates = examine(file, close.slice(0, count * EXAMINED_PER_PLACE), judgement, sources);
  const convincing = CONVINCING - Math.max(0, Math.log(MANY_DOCS / Math.max(sources.index.size, FEW_DOCS)));
  if (!candidates.slice(0, BEST_DOCS).some(({ evidence }) => evidence >= convincing)) return [];
  // A file that names its docs itself needs no guesses, so each must convince in any library.
  const needed = cites ? CONVINCING : Math.min(convincing, PLAUSIBLE);

  const spell = spellerOf(`${file} ${text.slice(0, READ_CHARACTERS)}`);
  return candidates
    .filter(({ evidence }) => evidence >= needed)
    .flatMap((candidate): Link[] => {
      const why = whySuggested(file, candidate, spell);
      return why === undefined ? [] : [{ doc: candidate.doc, basis: 'inferred', why, citedAt: [] }];
    })
    .slice(0, count);
}
