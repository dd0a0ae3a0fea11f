import { isDocPath } from '../../docs/formats';
import type { Citation } from '../../links/citations';
import { isInComment } from '../../links/comments';
import { groupBy } from '../../links/grouping';
import { citedLinks, declaredLink, whyCited, whyDeclared, withSuccessors } from '../../links/related';
import type { Holdings } from '../holdings';
import type { FileRequest, GovernedFile, LinkQuestions } from './api';
import { changedFiles } from './changed-files';
import { LinkState } from './link-state';
import { Checker } from './problems';
import { codeText } from './read-code';

const DEFAULT_LIMIT = 20;

export function createLinks(holdings: Holdings): LinkQuestions {
  const state = new LinkState(holdings);
  const checker = new Checker(state);
  holdings.onUpdate((update) => state.notice(update));

  function open({ file, text }: FileRequest): { path: string; text: string } {
    const { path } = holdings.roots.require(file);
    return { path, text: codeText(holdings, path, text) };
  }

  async function citationsIn(path: string, text: string): Promise<Citation[]> {
    await state.ready();
    return isDocPath(path) ? [] : state.citations(path, state.finder().find(path, text));
  }

  return {
    async related(request) {
      const { path, text } = open(request);
      const cited = citedLinks(await citationsIn(path, text));
      const declared = state.coverage().declarationsOf(path).map(declaredLink);
      const links = withSuccessors([...cited, ...declared], holdings.docs);
      const docs = links.slice(0, request.limit ?? DEFAULT_LIMIT);
      return { file: path, docs, more: links.length - docs.length };
    },

    async citations(request) {
      const { path, text } = open(request);
      return (await citationsIn(path, text))
        .filter(({ targets }) => targets.length > 0)
        .map(({ reference: { line, start, end }, targets }) => ({ line, start, end, targets }));
    },

    inComment(request) {
      const { path, text } = open(request);
      return Promise.resolve(isInComment(path, text, request.line, request.column));
    },

    async governed({ doc: name, hurry }) {
      await state.scanned(hurry);
      const doc = holdings.find(name);
      const files = new Map<string, GovernedFile>();
      for (const [file, citations] of groupBy(state.citers().get(doc.path) ?? [], ({ file }) => file)) {
        const citedAt = [...new Set(citations.map(({ line }) => line))];
        files.set(file, { file, basis: 'cited', why: whyCited(citedAt), citedAt });
      }
      for (const [file, declaration] of state.coverage().filesOf(doc)) {
        if (!files.has(file)) files.set(file, { file, basis: 'declared', why: whyDeclared(declaration), citedAt: [] });
      }
      return [...files.values()];
    },

    changedFiles: (base) => changedFiles(holdings, base),
    problems: (request) => checker.problems(request),
  };
}
