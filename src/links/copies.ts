/** Docs sites keep a copy of each page for every release and language. An answer needs only one of them. */
import { groupBy } from './grouping';
import { segmentsOf } from './paths';

const VERSION = String.raw`(?:version-|release-|v)?\d+(?:[.-](?:\d+|x))+|(?:version-|v)\d+`;
const CURRENT = 'current|latest|stable|next|en(?:[-_]\\w\\w)?';
/** A list, for `ai`, `db` and `ui` are folders too. */
const LANGUAGE = '(?:ar|cs|da|de|es|fa|fi|fr|he|hi|id|it|ja|ko|nb|nl|pl|pt|ru|sv|th|tr|uk|vi|zh)(?:[-_]\\w{2,4})?';
const COPY_FOLDER = new RegExp(`^(?:${VERSION}|${LANGUAGE})$`, 'i');
/** The folders that set copies apart, with those that Docusaurus puts around them. */
const MARKS = new RegExp(
  `(?<=^|/)(?:${VERSION}|${LANGUAGE}|${CURRENT}|i18n|docusaurus-plugin-[\\w-]+|versioned_docs|docs)/|\\.${LANGUAGE}(?=\\.\\w+$)`,
  'gi',
);
const MARKED_NAME = new RegExp(`\\.${LANGUAGE}\\.\\w+$`, 'i');
const byNumbers = new Intl.Collator('en', { numeric: true }).compare;

const marksOf = (path: string): string[] => [
  ...segmentsOf(path).filter((segment) => COPY_FOLDER.test(segment)),
  ...(MARKED_NAME.exec(path) ?? []),
];

export class Copies {
  /** For each copy, the page that stands for it: the one without version and language, or else the newest. */
  private readonly originals = new Map<string, string>();

  constructor(paths: readonly string[]) {
    for (const same of groupBy(paths, (path) => path.replace(MARKS, '')).values()) {
      if (same.length === 1) continue;
      const [original = '', ...others] = same.sort((a, b) => marksOf(a).length - marksOf(b).length || byNumbers(b, a));
      for (const copy of others.filter((path) => marksOf(path).length > 0)) this.originals.set(copy, original);
    }
  }

  /** The page to give a file in place of a doc. A file in a folder `v1` keeps the page in `v1`, though there is a `v2`. */
  originalFor(file: string, doc: string): string {
    const original = this.originals.get(doc);
    return original === undefined || marksOf(doc).every((mark) => segmentsOf(file).includes(mark)) ? doc : original;
  }

  /** Of the items whose docs are copies of each other, keeps the original's or else the first. */
  folded<Item>(file: string, items: readonly Item[], docOf: (item: Item) => string): Item[] {
    return [...groupBy(items, (item) => this.originalFor(file, docOf(item)))].flatMap(
      ([original, same]) => same.find((item) => docOf(item) === original) ?? same[0] ?? [],
    );
  }
}
