/**
 * A library as seen from a subfolder of its root. It answers from the whole root, but takes and gives paths relative to
 * the subfolder, as git does.
 */
import fs from 'node:fs';
import nodePath from 'node:path';
import type { Library } from './api';

type Method = (...args: unknown[]) => Promise<unknown>;

/** In an answer, the fields that hold a library path or a list of them. */
const PATH_FIELDS = new Set(['path', 'file', 'doc', 'supersedes', 'supersededBy']);
/** The methods that answer with bare paths. */
const GIVES_PATHS = new Set<string>(['pathOf', 'create', 'changedFiles'] satisfies (keyof Library)[]);

/** A `file` need not exist. A `doc` may also be an id or a file name. */
type Meaning = 'file' | 'doc' | 'glob';
/** What a string means as a method's first argument, or as a field of a request. */
const ARGUMENTS: Readonly<Record<string, Meaning>> = {
  read: 'doc',
  chain: 'doc',
  history: 'doc',
  pathOf: 'file',
  absolute: 'file',
};
const FIELDS: Readonly<Record<string, Meaning>> = {
  file: 'file',
  files: 'file',
  near: 'file',
  doc: 'doc',
  docs: 'doc',
  globs: 'glob',
};

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** As a path is, by the part before its first wildcard. `*.ts` and `**` mean the current folder. */
function globFromRoot(glob: string, root: string, folder: string): string {
  const [, negation = '', head = '', rest = ''] = /^(!?)((?:[^*?{/]*(?:\/|$))*)([^]*)$/.exec(glob) ?? [];
  if (head + rest === '') return glob;
  const start = head ? fromRoot(head, 'doc', root, folder) : `${folder}/`;
  return negation + start.replace(/^\.\/?$/, rest ? '' : '.') + rest;
}

/** The library path that a name stands for. A path that exists only from the root is taken from there. */
function fromRoot(name: string, meaning: Meaning, root: string, folder: string): string {
  if (nodePath.isAbsolute(name) || name.includes('\0')) return name;
  const here = nodePath.posix.join(folder, name.replaceAll(nodePath.sep, '/'));
  const exists = (path: string): boolean => fs.existsSync(nodePath.join(root, path));
  if (/^\.\.?(?:[\\/]|$)/.test(name) || exists(here)) return here;
  return meaning === 'doc' || exists(name) ? name : here;
}

function requestFromRoot(value: unknown, meaning: Meaning | undefined, root: string, folder: string): unknown {
  if (typeof value === 'string' && meaning === 'glob') return globFromRoot(value, root, folder);
  if (typeof value === 'string') return meaning ? fromRoot(value, meaning, root, folder) : value;
  if (Array.isArray(value)) return value.map((item) => requestFromRoot(item, meaning, root, folder));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, field]) => [key, requestFromRoot(field, FIELDS[key], root, folder)]),
  );
}

function answerFromFolder(value: unknown, isPath: boolean, folder: string): unknown {
  if (typeof value === 'string')
    return isPath && !nodePath.isAbsolute(value) ? nodePath.posix.relative(`/${folder}`, `/${value}`) : value;
  if (Array.isArray(value)) return value.map((item) => answerFromFolder(item, isPath, folder));
  if (!isRecord(value)) return value;
  const holdsPath = (key: string): boolean => PATH_FIELDS.has(key) || (key === 'from' && 'change' in value);
  return Object.fromEntries(
    Object.entries(value).map(([key, field]) => [key, answerFromFolder(field, holdsPath(key), folder)]),
  );
}

/**
 * `root` is the library's only root, and `dir` lies below it. If the root leaves `dir` out, as with an ignored folder,
 * then `dir` is a workspace of its own and becomes the root.
 */
export function seenFrom(library: Library, root: string, dir: string): Library {
  let located: Promise<string> | undefined;
  async function locate(): Promise<string> {
    if (fs.readdirSync(dir).length === 0 || (await library.hasFolder(dir))) return (await library.pathOf(dir)) ?? '';
    await library.setRoots([{ dir }]);
    return '';
  }

  const translated = (name: string, method: Method): Method => {
    return async (...args) => {
      const folder = await (located ??= locate());
      if (folder === '') return method(...args);
      const request = args.map((arg, at) => requestFromRoot(arg, at === 0 ? ARGUMENTS[name] : undefined, root, folder));
      return answerFromFolder(await method(...request), GIVES_PATHS.has(name), folder);
    };
  };
  const methods = Object.entries(library).map(([name, method]) => [name, translated(name, method as Method)]);
  const seen = Object.fromEntries(methods) as Library;
  return {
    ...seen,
    // These report on the folder alone, though they judge by the whole root.
    changedFiles: async (base) => (await seen.changedFiles(base)).filter((path) => !path.startsWith('../')),
    problems: (request = { file: dir }) => seen.problems(request),
    check: (request) =>
      seen.check({ ...request, targets: request.targets.length > 0 ? request.targets : [{ file: dir }] }),
    suggest: async (request) => {
      const [proposals, folder] = [await seen.suggest(request), await (located ??= locate())];
      // `link` takes these back, and reads them from the folder first.
      return proposals.map((one) => ({ ...one, globs: answerFromFolder(one.globs, true, folder) as string[] }));
    },
    close: () => library.close(),
  };
}
