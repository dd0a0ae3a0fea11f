/** Gathers every kind of link from a file to docs, and puts them in order. */
import type { Citation } from './citations/citations';
import { narrowestFirst, type GlobIndex, type Declaration } from './globs/glob-index';
import { groupBy } from './grouping';
import { mentionsOf, type Mention, type MentionSources } from './mentions/mentions';
import { isChangelog } from './paths';
import { citedLinks, declaredLink, whyMentioned, withSuccessors, type Link } from './link';
import { judge, type RelevanceSources } from './inference/relevance';
import { sectionAtLine } from './sections';
import { suggest } from './inference/suggestions';
import { mainSymbolsOf } from './mentions/symbols';

export interface Sources extends RelevanceSources, MentionSources {
  readonly globs: GlobIndex;
}

export interface Subject {
  readonly file: string;
  readonly text: string;
  readonly citations: readonly Citation[];
}

/** A glob for at most so many files was written with this file in mind. */
const NARROW_FILES = 10;
/** Among broader globs, one that covers seven times the files needs a score higher by 1 to come first. */
const BREADTH_PENALTY = 0.5;
/** A doc with at most so many names of code is about each of them; one with more than the second figure lists them. */
const FOCUSED_NAMES = 15;
const LISTING_NAMES = 60;
/** How far behind the best doc a listing that has the file's path may be, and a doc with any looser mention. */
const LISTING_GAP = 4;
const PASSING_GAP = 1;

const STRENGTH = { file: 0, symbol: 1, folder: 2 } as const;

/** Whether a mention is a link, and not a name dropped in passing. */
function counts({ doc, what, name }: Mention, gap: number, { names }: Sources): boolean {
  const named = names.codeNamesIn(doc);
  if (named <= FOCUSED_NAMES) return true;
  const isByPath = what === 'file' && name.text.includes('/');
  return isByPath ? named <= LISTING_NAMES || gap < LISTING_GAP : gap < PASSING_GAP;
}

/** Cited docs, then declared, mentioned and at most `suggestions` inferred ones; each retired doc with its successors. */
export function linksOf({ file, text, citations }: Subject, suggestions: number, sources: Sources): Link[] {
  const { docs, globs, copies } = sources;
  const cited = citedLinks(citations);
  const declarations = globs.declarationsOf(file).filter(({ doc }) => doc.path !== file);
  const mentions = mentionsOf(file, mainSymbolsOf(file, text), sources)
    .filter(({ doc }) => doc !== file && !isChangelog(doc))
    .sort((a, b) => STRENGTH[a.what] - STRENGTH[b.what] || b.name.text.length - a.name.text.length);

  const linked = [...[...cited, ...declarations].map(({ doc }) => doc.path), ...mentions.map(({ doc }) => doc)];
  const judgement = judge(file, text, linked, sources);
  const scores = new Map(judgement.ranking.map(({ doc, score }) => [doc.path, score]));
  const gapOf = (doc: string): number => (judgement.ranking[0]?.score ?? 0) - (scores.get(doc) ?? 0);

  const isBroad = ({ breadth }: Declaration): boolean => breadth > NARROW_FILES;
  const broadness = ({ doc, breadth }: Declaration): number => gapOf(doc.path) + BREADTH_PENALTY * Math.log(breadth);
  declarations.sort((a, b) =>
    isBroad(a) && isBroad(b) && a.deeper === b.deeper
      ? broadness(a) - broadness(b)
      : narrowestFirst(a, b) || gapOf(a.doc.path) - gapOf(b.doc.path),
  );

  const mentioned = [
    ...groupBy(
      mentions.filter((mention) => counts(mention, gapOf(mention.doc), sources)),
      ({ doc }) => doc,
    ).values(),
  ]
    .flatMap(([strongest]) => strongest ?? [])
    .sort((a, b) => Number(a.what === 'folder') - Number(b.what === 'folder') || gapOf(a.doc) - gapOf(b.doc))
    .flatMap((mention): Link[] => {
      const doc = docs.get(mention.doc);
      return doc ? [{ doc, basis: 'mentioned', why: whyMentioned(mention), citedAt: [] }] : [];
    });

  // A doc opens where it speaks of the file, however it is linked.
  const withSection = (link: Link): Link => {
    const line = mentions.find(({ doc }) => doc === link.doc.path)?.name.line;
    const section =
      link.section ?? (line === undefined ? undefined : sectionAtLine(docs.sections(link.doc.path), line));
    return section ? { ...link, section } : link;
  };
  const links = withSuccessors(
    [...cited, ...copies.folded(file, [...declarations.map(declaredLink), ...mentioned], ({ doc }) => doc.path)],
    docs,
  );
  const taken = new Set(links.flatMap(({ doc }) => [doc.path, copies.originalFor(file, doc.path)]));
  const inferred = withSuccessors(
    suggest({ file, text }, judgement, { count: suggestions, taken, cites: cited.length > 0 }, sources),
    docs,
  );
  return [...links, ...inferred.filter(({ doc }) => !taken.has(doc.path)).slice(0, suggestions)].map(withSection);
}
