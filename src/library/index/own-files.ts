/** Which files speak for the workspace. The others are neither scanned nor checked. */
import { matcherOf } from '../../workspace/config';
import type { IndexView } from './index-view';

/** Their citations and links are made up, and often broken on purpose. */
const FIXTURES = /(?:^|\/)(?:testdata|fixtures|__fixtures__)\//;

/** The test holds for the configs as they are now. */
export function ownFileTest(view: IndexView): (path: string) => boolean {
  const excluded = new Map(view.roots.all.map((root) => [root, matcherOf(view.config(root).exclude)]));
  return (path) => {
    const root = view.roots.rootOf(path);
    const relative = path.slice(root.prefix.length);
    return !excluded.get(root)?.(relative) && !FIXTURES.test(relative);
  };
}
