/** Wires one set of roots: its collection, what keeps that fresh, and the features that answer from it. */
import { openRoots } from '../workspace/roots';
import { Watcher } from '../workspace/watch';
import type { SearchQuestions } from './api';
import { Collection, type CollectionOptions } from './collection';
import type { DeepQuestions } from './deep-questions';
import { Freshness } from './freshness';
import { createSearch } from './search/questions';

export interface Session {
  readonly collection: Collection;
  readonly freshness: Freshness;
  /** Resolves after the first indexing. */
  readonly features: Promise<{ readonly search: SearchQuestions; readonly deep: () => Promise<DeepQuestions> }>;
}

export function openSession(options: CollectionOptions): Session {
  const roots = openRoots(options.roots);
  const warn = (message: string): void => collection.emit({ kind: 'warning', message });
  const watcher = options.freshness === 'watch' ? new Watcher((file) => freshness.heard(file), warn) : undefined;
  let started = false;

  const collection: Collection = new Collection(roots, {
    ...options,
    onEnter(folder, isNew) {
      watcher?.watch(roots.absolute(folder), folder.length <= roots.rootOf(folder).prefix.length);
      if (isNew && started && !watcher) freshness.sawNewFolder(folder);
    },
    onLeave: (folder) => watcher?.unwatch(roots.absolute(folder)),
  });
  const freshness: Freshness = new Freshness(collection, () => !watcher?.exhausted);
  collection.onClose(() => watcher?.close());

  let loaded: Promise<DeepQuestions> | undefined;
  const deep = (): Promise<DeepQuestions> =>
    (loaded ??= import('./deep-questions').then(({ createDeepQuestions }) => createDeepQuestions(collection)));

  const features = collection.start().then(async () => {
    started = true;
    if (collection.resident) {
      freshness.keepReconciling();
      // Starts the scan of the code.
      await deep();
    }
    return { search: createSearch(collection), deep };
  });
  return { collection, freshness, features };
}
