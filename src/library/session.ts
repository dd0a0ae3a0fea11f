/** Wires one set of roots: its indexer, what keeps that fresh, and the features that answer from it. */
import { openRoots } from '../workspace/roots';
import { Watcher } from '../workspace/watch';
import type { SearchService } from './api';
import { Indexer, type IndexerOptions } from './index/indexer';
import type { DeepQuestions } from './deep-questions';
import { Scheduler } from './index/scheduler';
import { createSearch } from './services/search/search';

export interface Session {
  readonly indexer: Indexer;
  readonly freshness: Scheduler;
  /** Resolves after the first indexing. */
  readonly features: Promise<{ readonly search: SearchService; readonly deep: () => Promise<DeepQuestions> }>;
}

export function openSession(options: IndexerOptions): Session {
  const roots = openRoots(options.roots);
  const warn = (message: string): void => indexer.emit({ kind: 'warning', message });
  const watcher = options.freshness === 'watch' ? new Watcher((file) => freshness.heard(file), warn) : undefined;
  let started = false;

  const indexer: Indexer = new Indexer(roots, {
    ...options,
    onEnter(folder, isNew) {
      watcher?.watch(roots.absolute(folder), folder.length <= roots.rootOf(folder).prefix.length);
      if (isNew && started && !watcher) freshness.sawNewFolder(folder);
    },
    onLeave: (folder) => watcher?.unwatch(roots.absolute(folder)),
  });
  const freshness: Scheduler = new Scheduler(indexer, () => !watcher?.exhausted);
  indexer.onClose(() => watcher?.close());

  let loaded: Promise<DeepQuestions> | undefined;
  const deep = (): Promise<DeepQuestions> =>
    (loaded ??= import('./deep-questions').then(({ createDeepQuestions }) => createDeepQuestions(indexer)));

  const features = indexer.start().then(async () => {
    started = true;
    if (indexer.resident) {
      freshness.keepReconciling();
      // Starts the scan of the code.
      await deep();
    }
    return { search: createSearch(indexer), deep };
  });
  return { indexer, freshness, features };
}
