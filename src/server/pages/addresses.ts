/** Where pages are, and where the links in a doc lead. */
import { posix } from 'node:path';
import { DOC_EXTENSIONS } from '../../docs/formats';
import { folderOf, foldersAbove, unescaped } from '../../links/paths';
import { encodePath } from '../../tools/llms';

export function docUrl(path: string, anchor?: string): string {
  return `/docs/${encodePath(path)}${anchor ? `#${encodeURIComponent(anchor)}` : ''}`;
}

export function withQuery(route: string, params: Record<string, string | undefined>): string {
  const given = Object.entries(params).filter((param): param is [string, string] => !!param[1]);
  return given.length > 0 ? `${route}?${new URLSearchParams(given).toString()}` : route;
}

export interface LinkBase {
  readonly path: string;
  /** The path prefix of the doc's project. */
  readonly prefix: string;
  /** Every doc's path. */
  readonly paths: ReadonlySet<string>;
}

const EXTERNAL = /^(?:https?:\/\/|mailto:)/i;
/** Docs sites link to a page without its extension, or to its folder. */
const ENDINGS = ['', '/README', '/readme', '/index', '/_index'].flatMap((page) =>
  DOC_EXTENSIONS.map((extension) => `${page}.${extension}`),
);

/** The address for a link's target; undefined where it leads to no page here, and to no web or mail address. */
export function hrefOf(target: string, { path, prefix, paths }: LinkBase): string | undefined {
  if (EXTERNAL.test(target) || target.startsWith('#')) return target;
  if (/^[a-z][a-z\d+.-]*:|^\/\//i.test(target)) return undefined;
  const [, spelled = '', anchor = ''] = /^([^?#]*)[^#]*#?(.*)$/s.exec(target) ?? [];
  const file = unescaped(spelled);
  if (file === '') return undefined;
  // A leading slash means the repository's top on a forge, and some docs folder on a published site.
  const starts = file.startsWith('/') ? foldersAbove(path, prefix.slice(0, -1)).reverse() : [folderOf(path)];
  const candidates = starts.map((start) => posix.join('/', start, file).replace(/^\/|\/$/g, ''));
  for (const candidate of candidates) {
    const stem = candidate.replace(/\.html?$/, '');
    const found = [candidate, ...ENDINGS.map((ending) => (stem + ending).replace(/^\//, ''))].find((it) =>
      paths.has(it),
    );
    if (found) return docUrl(found, unescaped(anchor));
  }
  const [folder = ''] = candidates;
  if (posix.extname(folder)) return undefined;
  for (const other of paths) if (other.startsWith(`${folder}/`)) return withQuery('/', { category: folder });
  return undefined;
}
