import type { Library } from '../../library/api';
import { Git } from '../../workspace/git';

/** Turns a library path into one from the top of its repository, which is how GitHub names a file. */
export async function repositoryPaths(library: Library): Promise<(path: string) => string> {
  const { roots } = await library.info();
  const places = await Promise.all(roots.map(async ({ dir, prefix }) => ({ prefix, git: await Git.open(dir) })));
  return (path) => {
    const { prefix = '', git } = places.find((place) => path.startsWith(place.prefix)) ?? {};
    return git ? git.prefix + path.slice(prefix.length) : path;
  };
}
