import fs from 'node:fs';
import { Refusal } from '../../../docs/refusal';
import type { Git } from '../../../workspace/git';
import type { Root } from '../../../workspace/roots';
import type { IndexView } from '../../index/index-view';

const pathsIn = (output: string): string[] => output.split('\0').filter((path) => path !== '' && !path.endsWith('/'));

/** Staged, unstaged and untracked files, relative to the root; with a commit, also all that changed since. */
async function changedSince(git: Git, commit: string | undefined): Promise<string[]> {
  const diff = ['diff', '--name-only', '--no-renames', '--no-ext-diff', '--ignore-submodules', '--relative', '-z'];
  // Before the first commit, every file is new.
  const tracked = commit === undefined ? git.text('ls-files', '-z') : git.text(...diff, commit, '--');
  const outputs = await Promise.all([tracked, git.text('ls-files', '--others', '--exclude-standard', '-z')]);
  return outputs.flatMap(pathsIn);
}

async function forkPoint(git: Git, base: string): Promise<string | undefined> {
  const commit = await git.commit(base);
  if (commit === undefined) return undefined;
  try {
    return (await git.text('merge-base', commit, 'HEAD')).trim();
  } catch {
    const way = git.shallow
      ? 'This clone is shallow: run git fetch --unshallow.'
      : 'Name the branch that this one left.';
    throw new Refusal('not-found', `${base} shares no history with HEAD. ${way}`);
  }
}

/** Leaves out vendored code, and symlinks that lead to a folder or out of the roots. */
function isListedOrGone({ files, roots }: IndexView, path: string): boolean {
  return files.has(path) || (files.concerns(path) && !fs.existsSync(roots.absolute(path)));
}

export interface StartingPoint {
  readonly root: Root;
  readonly git: Git;
  /** HEAD, or where the branch left the base. Undefined before the first commit. */
  readonly commit: string | undefined;
}

/** A root that is in no repository, or whose repository lacks the base, adds nothing, as long as another answers. */
export async function startingPoints(view: IndexView, base?: string): Promise<StartingPoint[]> {
  const answers: StartingPoint[] = [];
  let hasGit = false;
  for (const root of view.roots.all) {
    const git = await view.git(root);
    if (!git) continue;
    hasGit = true;
    const commit = base === undefined ? await git.commit('HEAD') : await forkPoint(git, base);
    if (base !== undefined && commit === undefined) continue;
    answers.push({ root, git, commit });
  }
  if (!hasGit)
    throw new Refusal(
      'unavailable',
      'Changed files come from git, and there is no git repository here. Name the files instead.',
    );
  if (answers.length === 0)
    throw new Refusal('not-found', `Git knows no revision ${base}. Name a branch, tag or commit, or fetch it first.`);
  return answers;
}

export async function changedFiles(view: IndexView, base?: string): Promise<string[]> {
  const paths: string[][] = [];
  for (const { root, git, commit } of await startingPoints(view, base))
    paths.push((await changedSince(git, commit)).map((path) => root.prefix + path));
  return [...new Set(paths.flat())].filter((path) => isListedOrGone(view, path)).sort();
}
