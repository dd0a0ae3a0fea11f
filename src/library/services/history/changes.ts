/** The docs that changed since a date or a revision, uncommitted ones too. Outside git, file times stand in. */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { findDate } from '../../../docs/metadata/dates';
import { LIMITS } from '../../../docs/limits';
import { readDoc } from '../../../docs/read-doc';
import { Refusal } from '../../../docs/refusal';
import { oneLine } from '../../../docs/text';
import type { Git } from '../../../workspace/git';
import { readFile } from '../../../workspace/read-file';
import type { Root } from '../../../workspace/roots';
import type { DocChange, DocFilter } from '../../api';
import { matchesFilter } from '../../filter';
import type { IndexView } from '../../index/index-view';

const HOUR_MS = 3_600_000;
const UNIT_HOURS: Readonly<Record<string, number>> = { h: 1, d: 24, w: 24 * 7, m: 24 * 30, y: 24 * 365 };
const AGO = /^(\d{1,5})[ .]?(h|hours?|d|days?|w|weeks?|months?|y|years?)(?:[ .]ago)?$/i;
const WITH_TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d/;

export async function changesSince(view: IndexView, since: string, filter: DocFilter = {}): Promise<DocChange[]> {
  const repositories = await Promise.all(
    view.roots.all.map(async (root) => {
      const git = await view.git(root);
      return { root, git, commit: await git?.commit(since.trim()) };
    }),
  );
  // A revision belongs to one repository. The other roots are compared by its date.
  const known = repositories.find(({ commit }) => commit);
  const time = known
    ? Date.parse((await known.git?.text('log', '-1', '--format=%cI', known.commit ?? '', '--'))?.trim() ?? '')
    : timeOf(since.trim());
  const changes: DocChange[][] = [];
  for (const { root, git, commit } of repositories) {
    changes.push(git ? await changesInGit(view, root, git, commit ?? time) : changesByFileTime(view, root, time));
  }
  return changes
    .flat()
    .filter(({ doc }) => matchesFilter(doc, filter))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
}

function timeOf(since: string): number {
  const [, count, unit = ''] = AGO.exec(since.replace(/^yesterday$/i, '1d')) ?? [];
  if (count) return Date.now() - Number(count) * (UNIT_HOURS[unit.charAt(0).toLowerCase()] ?? 0) * HOUR_MS;
  const found = /^[\dA-Z]/i.test(since) ? findDate(since) : undefined;
  const time = found && 'date' in found ? Date.parse(WITH_TIME.test(since) ? since : found.date) : NaN;
  if (!Number.isNaN(time)) return time;
  const cause = found && 'ambiguous' in found ? 'is an ambiguous date' : 'is neither a date nor a git revision';
  throw new Refusal(
    'usage',
    `since: ${oneLine(since, 80)} ${cause}. Give YYYY-MM-DD, an age such as 7d, or a commit, branch or tag.`,
  );
}

function modifiedAt({ roots }: IndexView, path: string): number {
  return fs.statSync(roots.absolute(path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

function changesByFileTime(view: IndexView, root: Root, time: number): DocChange[] {
  return view.docs
    .all()
    .filter(({ path }) => path.startsWith(root.prefix) && modifiedAt(view, path) >= time)
    .map((doc) => ({ change: 'changed', path: doc.path, doc }));
}

async function changesInGit(view: IndexView, root: Root, git: Git, since: string | number): Promise<DocChange[]> {
  const base = typeof since === 'string' ? since : await commitBefore(git, since);
  const options = ['--raw', '-z', '--no-abbrev', '--relative', '--no-ext-diff', '--no-textconv'];
  const diffWith = (renames: string): Promise<string> => git.text('diff', ...options, renames, base ?? '', '--');
  // Only exact renames can be found without the old contents, which a partial clone does not have.
  const diff = base ? (await diffWith('-M').catch(() => diffWith('-M100%'))).split('\0') : [];
  const tracked = new Set((await git.text('ls-files', '-z')).split('\0').map((file) => root.prefix + file));
  const changes = new Map<string, DocChange>();
  const deleted = new Map<string, string>();

  for (let at = 0; at + 1 < diff.length;) {
    const [, , blob = '', , status = ''] = diff[at++]?.split(' ') ?? [];
    const from = root.prefix + diff[at++];
    const path = status.startsWith('R') ? root.prefix + diff[at++] : from;
    const doc = view.docs.get(path);
    const wasDoc = status !== 'A' && view.wants(from);
    if (doc && wasDoc)
      changes.set(path, path === from ? { change: 'changed', path, doc } : { change: 'renamed', path, from, doc });
    else if (doc) changes.set(path, { change: 'added', path, doc });
    else if (wasDoc && /^[DR]/.test(status) && view.files.concerns(from)) deleted.set(from, blob);
  }
  for (const doc of view.docs.all()) {
    const { path } = doc;
    if (!path.startsWith(root.prefix) || changes.has(path) || (base && tracked.has(path))) continue;
    // Git sees a rename that is not staged yet as a deleted file and an unknown one.
    const blob = deleted.size > 0 && blobHash(view, path, base?.length);
    const from = [...deleted].find(([, own]) => own === blob)?.[0];
    if (from !== undefined && deleted.delete(from)) changes.set(path, { change: 'renamed', path, from, doc });
    else if (typeof since === 'string' || tracked.has(path) || modifiedAt(view, path) >= since)
      changes.set(path, { change: 'added', path, doc });
  }
  return [
    ...changes.values(),
    ...[...deleted.keys()].map((path): DocChange => ({ change: 'deleted', path, doc: readDoc(path, '', root).doc })),
  ];
}

/** Undefined where the history starts later. */
async function commitBefore(git: Git, time: number): Promise<string | undefined> {
  if (time <= 0 || !(await git.commit('HEAD'))) return undefined;
  const before = `--min-age=${Math.ceil(time / 1000) - 1}`;
  return (await git.text('rev-list', '-1', '--first-parent', before, 'HEAD', '--')).trim() || undefined;
}

function blobHash({ roots }: IndexView, path: string, hashLength?: number): string | undefined {
  const content = readFile(roots, path, LIMITS.docBytes);
  if (!('bytes' in content)) return undefined;
  const hash = createHash(hashLength === 64 ? 'sha256' : 'sha1');
  return hash.update(`blob ${content.bytes.length}\0`).update(content.bytes).digest('hex');
}
