/** Proposes globs for a doc. Where the evidence is thin or scattered, it proposes nothing. */
import type { Doc } from '../../docs/doc';
import { counted } from '../../docs/text';
import { dismissedFor } from '../dismissals';
import { isWithin, nameOf } from '../paths';
import { coverOf, type Cover } from './cover';
import { subjectOf, type Subject, type SubjectSources } from './subject';

export interface Proposed {
  readonly globs: readonly string[];
  readonly why: string;
}

/** More globs than this are a list of files, which nobody reviews or keeps current. */
const MAX_GLOBS = 6;
/** The share of a glob's files that must have evidence. The lower one is tried where the first needs too many globs. */
const DENSITIES = [0.5, 0.3];
/** Where the best globs cover less of the evidence than this, the doc is about no one place. */
const MIN_COVERED = 0.6;
const NAMES_SHOWN = 2;

function listed(paths: readonly string[]): string {
  const names = [...new Set(paths.map(nameOf))].slice(0, NAMES_SHOWN);
  const more = paths.length - names.length;
  return more > 0 ? `${names.join(', ')} and ${more} more` : names.join(' and ');
}

function whyOf({ cited, named, guessed, folders }: Subject, covers: readonly Cover[]): string {
  const covered = covers.flatMap(({ wanted }) => wanted);
  const kept = (paths: readonly string[]): string[] =>
    paths.filter((path) => covered.some((file) => isWithin(path, file)));
  const foldersOf = (kind: string): string[] => [...folders].flatMap(([folder, own]) => (own === kind ? folder : []));
  const [citers, names, alike] = [
    kept(cited),
    kept([...foldersOf('named'), ...named]),
    kept([...foldersOf('guessed'), ...guessed]),
  ];
  const why = [
    citers.length > 0 && `cited by ${citers.length > NAMES_SHOWN ? counted(citers.length, 'file') : listed(citers)}`,
    names.length > 0 && `names ${listed(names)}`,
    alike.length > 0 && `its title and words match ${listed(alike)}`,
  ];
  return why
    .filter(Boolean)
    .join('; ')
    .replace(/^./, (first) => first.toUpperCase());
}

export function propose(doc: Doc, sources: SubjectSources): Proposed | undefined {
  const { tree, globs } = sources;
  const isDismissed = (file: string): boolean => dismissedFor(file, sources)(doc.path);
  const declared = new Set([...globs.filesOf(doc)].flatMap(([file, { isWide }]) => (isWide ? [] : file)));
  const isOpen = (file: string): boolean => !declared.has(file) && !isDismissed(file);
  // A glob outranks a dismissal, so none may cover a dismissed file.
  const dismissed = sources.unrelated.has(doc.path) ? tree.below('').filter(isDismissed) : [];
  const isTooBroad = (folder: string): boolean =>
    sources.isTooBroad(folder) || dismissed.some((file) => isWithin(folder, file));

  const subject = subjectOf(doc, { ...sources, isTooBroad });
  const files = [...subject.cited, ...subject.named, ...subject.guessed].filter(isOpen);
  const folders = new Set([...subject.folders.keys()].filter((folder) => tree.below(folder).some(isOpen)));
  const options = DENSITIES.map((density) => coverOf(files, tree, { density, folders, isTooBroad, dismissed }));
  const all = options.find(({ length }) => length <= MAX_GLOBS) ?? options.at(-1) ?? [];
  const best = all.slice(0, MAX_GLOBS);
  const covered = new Set(best.flatMap(({ wanted }) => wanted));
  if (best.length === 0 || files.filter((file) => covered.has(file)).length < MIN_COVERED * files.length)
    return undefined;
  return { globs: best.map(({ glob }) => glob), why: whyOf(subject, best) };
}
