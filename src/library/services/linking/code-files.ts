import { commentPatternOf } from '../../../links/citations/comment-syntaxes';
import { isCodePath } from '../../../links/paths';
import type { IndexView } from '../../index/index-view';
import { ownFileTest } from '../../index/own-files';

/** The files that the scan reads: source and config, without docs, fixtures and what the config excludes. */
export function codeFiles(view: IndexView): string[] {
  const isOwn = ownFileTest(view);
  return view.files
    .all()
    .filter((path) => isCodePath(path) && !view.docs.get(path) && commentPatternOf(path) && isOwn(path));
}
