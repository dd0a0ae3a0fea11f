/** Which files speak for the workspace. The others are neither scanned nor checked. */
import { matcherOf } from '../../workspace/config';
import type { Holdings } from '../holdings';

/** Their citations and links are made up, and often broken on purpose. */
const FIXTURES = /(?:^|\/)(?:testdata|fixtures|__fixtures__)\//;

/** The test holds for the configs as they are now. */
export function ownFileTest(holdings: Holdings): (path: string) => boolean {
  const excluded = new Map(holdings.roots.all.map((root) => [root, matcherOf(holdings.config(root).exclude)]));
  return (path) => {
    const root = holdings.roots.rootOf(path);
    const relative = path.slice(root.prefix.length);
    return !excluded.get(root)?.(relative) && !FIXTURES.test(relative);
  };
}
