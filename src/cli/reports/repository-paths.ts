import type { Library } from '../../library/api';
import { Checkout } from '../../workspace/checkout/checkout';
import { realOrGiven } from '../../workspace/real-path';

/** Turns a library path into one from the top of its repository, which is how GitHub names a file. */
export async function repositoryPaths(library: Library): Promise<(path: string) => string> {
  const { roots } = await library.info();
  const places = roots.map(({ dir, prefix }) => {
    const real = realOrGiven(dir);
    return { prefix, fromTop: Checkout.around(real)?.prefixOf(real) };
  });
  return (path) => {
    const { prefix = '', fromTop } = places.find((place) => path.startsWith(place.prefix)) ?? {};
    return fromTop === undefined ? path : fromTop + path.slice(prefix.length);
  };
}
