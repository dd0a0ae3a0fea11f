/** The questions that parse docs, scan code or run git. This module is loaded when the first of them is asked. */
import type { Library } from './api';
import { changesSince } from './services/history/changes';
import type { Indexer } from './index/indexer';
import { createDoc } from './services/create/create-doc';
import { historyOf, readRevision } from './services/history/history';
import type { LinkService } from './link-api';
import { createLinks } from './services/related';

export interface DeepQuestions extends LinkService, Pick<Library, 'changes' | 'history' | 'create'> {
  readRevision(name: string, revision: string): ReturnType<Library['read']>;
}

export async function createDeepQuestions(indexer: Indexer): Promise<DeepQuestions> {
  await indexer.docs.loadReaders();
  return {
    ...createLinks(indexer),
    changes: (since, filter) => changesSince(indexer, since, filter),
    history: (name) => historyOf(indexer, name),
    readRevision: (name, revision) => readRevision(indexer, name, revision),
    create: async (doc) => {
      // The next number must not rest on an event that has yet to arrive, nor be given out twice.
      await indexer.reconcile();
      return indexer.add(() => createDoc(indexer, doc));
    },
  };
}
