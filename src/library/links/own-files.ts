/** Which files speak for the workspace. The others are neither scanned nor checked. */
import { compileGlob } from '../../docs/glob';
import { foldersAbove } from '../../links/paths';
import type { Holdings } from '../holdings';

/** Other projects' code cites their docs, and fixtures are broken on purpose. */
const BORROWED = /(?:^|\/)(?:vendor|node_modules|third[-_]?party|testdata|(?:__)?fixtures(?:__)?)\//;

/** The test holds for the configs as they are now. */
export function ownFileTest(holdings: Holdings): (path: string) => boolean {
  const excluded = new Map(
    holdings.roots.all.map((root) => [
      root,
      holdings.config(root).exclude.map((glob) => compileGlob(glob.replace(/^\.?\/|\/$/g, ''))),
    ]),
  );
  return (path) => {
    const root = holdings.roots.rootOf(path);
    const relative = path.slice(root.prefix.length);
    const isExcluded = excluded
      .get(root)
      ?.some((matches) => [relative, ...foldersAbove(relative).slice(0, -1)].some(matches));
    return !isExcluded && !BORROWED.test(relative);
  };
}
