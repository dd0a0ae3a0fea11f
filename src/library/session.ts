/** Wires one set of roots: its collection, what keeps that fresh, and the features that answer from it. */
import { openRoots } from '../workspace/roots';
import { Watcher } from '../workspace/watch';
import type { SearchQuestions } from './api';
import { Collection, type CollectionOptions } from './collection';
import { Freshness } from './freshness';
import type { LinkQuestions } from './links/api';
import { createLinks } from './links/questions';
import { createSearch } from './search/questions';

export interface Session {
  readonly collection: Collection;
  readonly freshness: Freshness;
  /** Resolves after the first indexing. */
  readonly features: Promise<{ readonly search: SearchQuestions; readonly links: LinkQuestions }>;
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

  const features = collection.start().then(() => {
    started = true;
    if (collection.resident) freshness.keepReconciling();
    return { search: createSearch(collection), links: createLinks(collection) };
  });
  return { collection, freshness, features };
}
