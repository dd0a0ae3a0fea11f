import { isDocPath } from '../../docs/formats';
import { Refusal } from '../../docs/refusal';
import { linksOf } from '../../links/related';
import type { Citation } from '../../links/citations/citations';
import { isInComment } from '../../links/citations/comments';
import { governedBy } from '../../links/governed';
import type { IndexView } from '../index/index-view';
import type { FileRequest, LinkService } from '../link-api';
import { changedFiles } from './history/changed-files';
import { LinkIndex } from '../index/link-index';
import { Checker } from './check/check';
import { codeText } from '../index/read-code';

const DEFAULT_LIMIT = 10;
const DEFAULT_SUGGESTIONS = 5;

export function createLinks(view: IndexView): LinkService {
  const state = new LinkIndex(view);
  const checker = new Checker(state);

  function open({ file, text }: FileRequest): { file: string; text: string } {
    const { path, relative } = view.roots.require(file);
    if (relative === '' || view.files.entries(path)) {
      throw new Refusal('usage', `${file} is a folder. Name a file in it, which need not exist yet.`);
    }
    return { file: path, text: codeText(view, path, text) };
  }

  /** A doc's links are no citations. */
  const citationsIn = ({ file, text }: { file: string; text: string }): Citation[] =>
    isDocPath(file) ? [] : state.citations(file, state.finder().find(file, text));

  return {
    async related({ limit = DEFAULT_LIMIT, suggestions = DEFAULT_SUGGESTIONS, hurry, ...request }) {
      const subject = open(request);
      const sources = await state.sources(hurry ? 'none' : 'news');
      const links = linksOf({ ...subject, citations: citationsIn(subject) }, suggestions, sources);
      const more = links.slice(limit).filter(({ basis }) => basis !== 'inferred').length;
      return { file: subject.file, docs: links.slice(0, limit), more };
    },

    async citations(request) {
      await state.ready();
      return citationsIn(open(request))
        .filter(({ targets }) => targets.length > 0)
        .map(({ reference: { line, start, end }, targets }) => ({ line, start, end, targets }));
    },

    inComment(request) {
      const { file, text } = open(request);
      return Promise.resolve(isInComment(file, text, request.line, request.column));
    },

    async governed({ doc, hurry }) {
      const sources = await state.sources(hurry ? 'none' : 'all');
      return governedBy(view.find(doc), { ...sources, files: view.files });
    },

    changedFiles: (base) => changedFiles(view, base),
    problems: (request) => checker.problems(request),
  };
}
