/** Gathers the code that one doc is about: what cites it, what it names, and what is named after it and agrees with it. */
import type { Doc } from '../../docs/doc';
import type { GovernedSources } from '../governed';
import { groupBy } from '../grouping';
import { isExactFolderName, isFirmMention } from '../mentions/firmness';
import { mentionsIn, type Mention } from '../mentions/mentions';
import { folderOf, foldersAbove, isWithin, nameOf } from '../paths';
import { isTest, type CodeTree } from './code-tree';
import type { Topics } from './topic';

export interface SubjectSources extends GovernedSources {
  readonly tree: CodeTree;
  readonly topics: Topics;
  /** The chance that a doc is relevant to a file, as for a guess. Each new file costs some milliseconds. */
  readonly probability: (doc: Doc, file: string) => number;
  readonly isTooBroad: (folder: string) => boolean;
}

export interface Subject {
  readonly cited: readonly string[];
  readonly named: readonly string[];
  readonly guessed: readonly string[];
  /** Folders that are on the subject as a whole, because the doc names them or they are named after it. */
  readonly folders: ReadonlyMap<string, 'named' | 'guessed'>;
}

/** The probability that a file needs: less where the doc names it, since a guess alone must be beyond doubt. */
const SURE = { named: 0.6, guessed: 0.8, inFolder: 0.5 };
/** How many files of each kind are weighed for one doc. This is what bounds the time. */
const WEIGHED = { named: 6, namesakes: 2, folders: 2, inFolder: 3 };
/** A namesake's own name must be mostly words of the title, and its path must have a good part of the title. */
const NAMESAKE = { ofName: 0.65, ofTitle: 0.45 };
/** Manifests and build settings serve every feature, so a doc that names one is seldom about it. */
const SERVES_ALL =
  /^(?:package\.json|pom\.xml|(?:build|settings)\.gradle.*|Cargo\.toml|go\.mod|pyproject\.toml|setup\.(?:py|cfg)|Makefile|(?:docker-)?compose.*\.ya?ml|tsconfig\.json|__init__\.py)$/;

function spread<T>(items: readonly T[], count: number): T[] {
  if (items.length <= count) return [...items];
  return Array.from({ length: count }, (_, at) => items[Math.floor(((at + 0.5) * items.length) / count)] as T);
}

/** Whether a sample of a folder's other files agrees with the doc. It stops at the first sign that most do not. */
function agrees(doc: Doc, folder: string, known: ReadonlySet<string>, sources: SubjectSources): boolean {
  const all = sources.tree.below(folder);
  const main = all.filter((file) => !isTest(file.slice(folder.length)) && !SERVES_ALL.test(nameOf(file)));
  const sample = spread(
    main.filter((file) => !known.has(file)),
    WEIGHED.inFolder,
  );
  const allowed = Math.floor((sample.length + Number(all.some((file) => known.has(file))) - 1) / 2);
  let misses = 0;
  return (
    main.length > 0 && sample.every((file) => sources.probability(doc, file) >= SURE.inFolder || ++misses <= allowed)
  );
}

function namedFiles(
  doc: Doc,
  mentions: readonly Mention[],
  cited: readonly string[],
  sources: SubjectSources,
): string[] {
  const { tree, topics, probability } = sources;
  const files = mentions.filter(({ what, path }) => what !== 'folder' && tree.has(path) && !cited.includes(path));
  return [...groupBy(files, ({ path }) => path)]
    .map(([path, own]) => {
      const { ofName } = topics.namesake(doc, path);
      const count = own.reduce((sum, { name }) => sum + name.count, 0);
      const isFirm = own.some((mention) => isFirmMention(mention, doc, sources));
      return { path, ofName, rank: Math.log(count) + 2 * ofName + Number(isFirm) - Number(isTest(path)) };
    })
    .filter(({ path, ofName }) => ofName > 0 || !SERVES_ALL.test(nameOf(path)))
    .sort((a, b) => b.rank - a.rank)
    .slice(0, WEIGHED.named)
    .flatMap(({ path }) => (probability(doc, path) >= SURE.named ? path : []));
}

/** The folders that a doc names, also those too large for a mention. */
function namedFolders(doc: Doc, { names, paths, tree }: SubjectSources): string[] {
  return names
    .namesOf(doc.path)
    .toSorted((a, b) => b.count - a.count)
    .flatMap((name) => {
      const path = name.form === 'symbol' ? undefined : paths.resolve(doc.path, name);
      const isCode = path && tree.below(path).length > 0 && !isWithin(path, doc.path);
      return isCode && isExactFolderName(doc.path, name, path) ? path : [];
    });
}

export function subjectOf(doc: Doc, sources: SubjectSources): Subject {
  const { tree, topics, citers, probability, isTooBroad } = sources;
  const cited = citers.flatMap(({ file, cites }) => (cites.has(doc.path) && tree.has(file) ? file : []));
  const mentions = mentionsIn(doc.path, sources);
  const named = namedFiles(doc, mentions, cited, sources);
  const known = new Set([...cited, ...named]);

  const namesakes = topics
    .namesakesOf(doc)
    .filter(({ path, ofName, ofTitle }) => ofName >= NAMESAKE.ofName && ofTitle >= NAMESAKE.ofTitle && !isTest(path))
    .map(({ path }) => path);
  const around = [...known].flatMap((file) => foldersAbove(file).slice(0, -1));
  const isOnTopic = (folder: string): boolean => topics.namesake(doc, folder).ofName >= NAMESAKE.ofName;
  const byDoc = namedFolders(doc, sources);
  const candidates = [
    ...byDoc.filter(isOnTopic),
    ...[...new Set(around)].filter((folder) => isOnTopic(folder) && !isTest(folder)),
    ...namesakes.filter((path) => !tree.has(path)),
    ...byDoc,
  ].filter((folder) => !isTooBroad(folder));

  const folders = new Map<string, 'named' | 'guessed'>();
  const isCovered = (path: string): boolean => [...folders.keys()].some((folder) => isWithin(folder, path));
  for (const folder of [...new Set(candidates)].slice(0, WEIGHED.folders)) {
    if (!isCovered(folder) && agrees(doc, folder, known, sources))
      folders.set(folder, byDoc.includes(folder) ? 'named' : 'guessed');
  }
  const guessed = namesakes
    .filter((path) => tree.has(path) && !known.has(path) && !isCovered(folderOf(path)))
    .slice(0, WEIGHED.namesakes)
    .filter((file) => probability(doc, file) >= SURE.guessed);
  return { cited, named, guessed, folders };
}
