import { termsOf } from '../../search/terms';
import type { SearchHit, SearchQuestions, SearchRequest } from '../api';
import { matchesFilter } from '../filter';
import type { Holdings } from '../holdings';

export function createSearch({ index, docs }: Holdings): SearchQuestions {
  function hitsFor(request: SearchRequest): SearchHit[] {
    const terms = new Map(termsOf(request.query).map((term) => [term, 1]));
    const accept = (path: string): boolean => matchesFilter(docs.get(path)!, request);
    return index.rank(terms, request.limit, accept).map(({ path, score }) => {
      const lines = (docs.text(path) ?? '').split('\n');
      const line = Math.max(1, lines.findIndex((text) => termsOf(text).some((term) => terms.has(term))) + 1);
      const section = docs.outline(path)?.sections.findLast((candidate) => candidate.line <= line);
      const place = section?.heading ? { section: section.heading, anchor: section.anchor } : {};
      return { doc: docs.get(path)!, score, ...place, line, snippet: lines[line - 1]!.slice(0, 200), matches: [] };
    });
  }

  return {
    search: (request) => Promise.resolve({ hits: hitsFor(request), corrections: [] }),
    findExamples: (request) => {
      const examples = hitsFor(request).flatMap(({ doc }) =>
        (docs.parsed(doc.path)?.examples ?? []).map((example) => ({ ...example, doc })),
      );
      const wanted = examples.filter(({ language }) => !request.language || language === request.language);
      return Promise.resolve(wanted.slice(0, request.limit));
    },
  };
}
