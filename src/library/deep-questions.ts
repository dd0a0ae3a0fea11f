/** The questions that parse docs, scan code or run git. This module is loaded when the first of them is asked. */
import type { Library } from './api';
import { changesSince } from './changes';
import type { Collection } from './collection';
import { createDoc } from './create/create-doc';
import { historyOf, readRevision } from './history';
import type { LinkQuestions } from './links/api';
import { createLinks } from './links/questions';

export interface DeepQuestions extends LinkQuestions, Pick<Library, 'changes' | 'history' | 'create'> {
  readRevision(name: string, revision: string): ReturnType<Library['read']>;
}

export async function createDeepQuestions(collection: Collection): Promise<DeepQuestions> {
  await collection.docs.loadReaders();
  return {
    ...createLinks(collection),
    changes: (since, filter) => changesSince(collection, since, filter),
    history: (name) => historyOf(collection, name),
    readRevision: (name, revision) => readRevision(collection, name, revision),
    create: async (doc) => {
      // The next number must not rest on an event that has yet to arrive, nor be given out twice.
      await collection.reconcile();
      return collection.add(() => createDoc(collection, doc));
    },
  };
}
