import { commentPatternOf } from '../../../links/citations/comment-syntaxes';
import { isCodePath, nameOf } from '../../../links/paths';
import type { IndexView } from '../../index/index-view';
import { ownFileTest } from '../../index/own-files';

/**
 * The files that the scan reads: source and config, without docs, fixtures, what the config excludes, and the files whose names
 * start with a dot, which set up tools.
 */
export function codeFiles(view: IndexView): string[] {
  const isOwn = ownFileTest(view);
  return view.files
    .all()
    .filter(
      (path) =>
        isCodePath(path) &&
        !nameOf(path).startsWith('.') &&
        !view.docs.get(path) &&
        commentPatternOf(path) &&
        isOwn(path),
    );
}
