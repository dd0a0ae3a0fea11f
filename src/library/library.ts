/** The one library behind the editor, the MCP server, the command line and the team server. */
import { setImmediate } from 'node:timers/promises';
import type { Doc, ParsedDoc } from '../docs/doc';
import { isDocPath } from '../docs/formats';
import { Refusal } from '../docs/refusal';
import type { RootSpec } from '../workspace/roots';
import type { Library, LibraryOptions } from './api';
import type { DeepQuestions } from './deep-questions';
import { matchesFilter } from './filter';
import { openSession, type Session } from './session';
import { chainOf } from './index/supersession';

type Ready = Session & Awaited<Session['features']>;

/** Returns at once; indexing starts on the next turn of the event loop. */
export function createLibrary(options: LibraryOptions): Library {
  let roots = options.roots;
  let session = settle(setImmediate().then(() => openSession(options)));

  function replace(next: readonly RootSpec[], useCache: boolean): Promise<void> {
    const previous = session;
    roots = next;
    session = settle(
      previous
        .catch(() => undefined)
        .then(async (old) => {
          if (!useCache) await old?.indexer.close();
          const seed = useCache ? await old?.indexer.handOver() : undefined;
          return openSession({ ...options, roots: next, useCache, seed });
        }),
    );
    return current().then(() => undefined);
  }

  /** The latest session, once it is indexed and reflects every event heard so far. */
  async function current(): Promise<Ready> {
    for (;;) {
      const awaited = session;
      const opened = await awaited;
      const features = await opened.features;
      await opened.freshness.settled();
      if (awaited === session) return { ...opened, ...features };
    }
  }

  const deep = async (): Promise<DeepQuestions> => (await current()).deep();

  /** Asking by name does not wait for an event: whoever has just written a doc gets the new text. */
  async function freshDoc({ indexer, freshness }: Ready, name: string): Promise<Doc> {
    if (!indexer.resident) return indexer.find(name);
    const spelled = isDocPath(name) ? indexer.roots.locate(name)?.path : undefined;
    if (spelled !== undefined) await indexer.look([spelled], true);
    try {
      const { path } = indexer.find(name);
      if (path !== spelled) await indexer.look([path], true);
    } catch {
      await freshness.reconcileIfAffordable();
    }
    return indexer.find(name);
  }

  async function read(name: string, revision?: string): Promise<ParsedDoc> {
    const ready = await current();
    const questions = await ready.deep();
    if (revision) return questions.readRevision(name, revision);
    const { path } = await freshDoc(ready, name);
    const parsed = ready.indexer.docs.parsed(path);
    if (!parsed) throw new Refusal('not-found', `${path} has just been removed, or can no longer be read.`);
    return parsed;
  }

  return {
    ready: async () => void (await current()),
    info: async () => (await current()).indexer.info(),
    list: async (filter = {}) => (await current()).indexer.docs.all().filter((doc) => matchesFilter(doc, filter)),
    read,
    chain: async (name) => {
      const ready = await current();
      return chainOf(await freshDoc(ready, name), ready.indexer.docs);
    },
    changes: async (since, filter) => (await deep()).changes(since, filter),
    history: async (name) => (await deep()).history(name),
    create: async (doc) => (await deep()).create(doc),

    search: async (request) => (await current()).search.search(request),
    findExamples: async (request) => {
      const ready = await current();
      await ready.deep();
      return ready.search.findExamples(request);
    },
    related: async (request) => (await deep()).related(request),
    citations: async (request) => (await deep()).citations(request),
    inComment: async (request) => (await deep()).inComment(request),
    governed: async (request) => (await deep()).governed(request),
    changedFiles: async (base) => (await deep()).changedFiles(base),
    problems: async (request) => (await deep()).problems(request),

    pathOf: async (file) => {
      const { roots: open, files } = (await session).indexer;
      const path = open.locate(file)?.path;
      return path && files.resolve(path);
    },
    absolute: async (path) => (await session).indexer.roots.absolute(path),
    notice: async (files) => {
      const { freshness } = await current();
      for (const file of files) freshness.heard(file);
      await freshness.settled();
    },
    reconcile: async () => (await current()).indexer.reconcile(),
    rebuild: () => replace(roots, false),
    setRoots: (next) => replace(next, true),
    close: async () => (await session.catch(() => undefined))?.indexer.close(),
  };
}

/** A failed start reaches whoever asks a question; it must not end the process when nobody has asked yet. */
function settle(opening: Promise<Session>): Promise<Session> {
  opening.then(({ features }) => features).catch(() => undefined);
  return opening;
}
