/** What is known of every doc, without its text; and its form in the cache. */
import type { Doc, Outline, ParsedDoc, Section } from '../docs/doc';
import { idKey } from '../docs/id';
import { packOutline, unpackOutline, unpackSections } from './packed-outline';
import { resolveSupersession } from './supersession';

/** What a doc was made from. */
export interface Source {
  /** The file's stamp and the settings that it was read with: while this holds, the file is not even opened. */
  readonly signature: string;
  /** Of its text and those settings. A checkout or an unpacked image changes every stamp, but few texts. */
  readonly digest: string;
}

interface Entry extends Source {
  /** As the reader gave it. */
  readonly doc: Doc;
  /** The packed outline lies in `bytes`, which the entries of one cache file share. */
  readonly bytes: Buffer;
  readonly start: number;
  readonly end: number;
}

/** What depends on other docs, worked out when first needed after a change. */
interface Derived {
  readonly ids: ReadonlyMap<string, readonly Doc[]>;
  readonly resolved: ReadonlyMap<string, Doc>;
  all?: readonly Doc[];
}

type Row = [signature: string, digest: string, doc: Doc, outlineBytes: number];

const byPath = (a: Doc, b: Doc): number => (a.path < b.path ? -1 : 1);
const isLinked = (doc: Doc): boolean => doc.id !== undefined || doc.supersedes.length + doc.supersededBy.length > 0;

/** Where a path stands, or would stand, among docs in path order. */
function placeIn(sorted: readonly Doc[], path: string): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]!.path < path) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class Catalog {
  /** How many parts `save` gives. */
  static readonly PARTS = 2;

  revision = 0;
  private readonly entries = new Map<string, Entry>();
  /** The docs that have an id or take part in a supersession, by path. */
  private readonly linked = new Map<string, Doc>();
  /** The entries' docs in path order, kept from one edit to the next, for sorting them costs more than the edit. */
  private sorted: Doc[] | undefined;
  private derived: Derived | undefined;

  constructor(
    private readonly prefixOf: (path: string) => string,
    [rows, bytes]: readonly Buffer[] = [],
  ) {
    if (!rows || !bytes) return;
    let end = 0;
    for (const [signature, digest, doc, length] of JSON.parse(rows.toString()) as Row[]) {
      this.entries.set(doc.path, { signature, digest, doc, bytes, start: end, end: (end += length) });
      if (isLinked(doc)) this.linked.set(doc.path, doc);
    }
  }

  save(): Buffer[] {
    const entries = [...this.entries.values()];
    const rows = entries.map(({ signature, digest, doc, start, end }): Row => [signature, digest, doc, end - start]);
    return [
      Buffer.from(JSON.stringify(rows)),
      Buffer.concat(entries.map(({ bytes, start, end }) => bytes.subarray(start, end))),
    ];
  }

  get size(): number {
    return this.entries.size;
  }

  paths(): string[] {
    return [...this.entries.keys()];
  }

  source(path: string): Source | undefined {
    return this.entries.get(path);
  }

  /** For a file that was written again with the same text. */
  restamp(path: string, signature: string): void {
    const entry = this.entries.get(path);
    if (entry) this.entries.set(path, { ...entry, signature });
  }

  set(parsed: ParsedDoc, { signature, digest }: Source): void {
    // A copy, because a slice of a string keeps the whole file in memory.
    const doc = JSON.parse(JSON.stringify(parsed.doc)) as Doc;
    const bytes = packOutline(parsed);
    this.entries.set(doc.path, { signature, digest, doc, bytes, start: 0, end: bytes.length });
    this.touch(doc.path, doc);
  }

  delete(path: string): void {
    if (this.entries.delete(path)) this.touch(path);
  }

  get(path: string): Doc | undefined {
    return this.derive().resolved.get(path) ?? this.entries.get(path)?.doc;
  }

  all(): readonly Doc[] {
    const derived = this.derive();
    if (derived.all) return derived.all;
    this.sorted ??= Array.from(this.entries.values(), ({ doc }) => doc).sort(byPath);
    const all = [...this.sorted];
    for (const [path, doc] of derived.resolved) if (this.entries.has(path)) all[placeIn(all, path)] = doc;
    return (derived.all = all);
  }

  withId(id: string): readonly Doc[] {
    const { ids, resolved } = this.derive();
    return (ids.get(idKey(id) ?? '') ?? []).map((doc) => resolved.get(doc.path) ?? doc);
  }

  outline(path: string): Outline | undefined {
    const entry = this.entries.get(path);
    return entry && unpackOutline(entry.bytes.subarray(entry.start, entry.end));
  }

  sections(path: string): readonly Section[] {
    const entry = this.entries.get(path);
    return entry ? unpackSections(entry.bytes.subarray(entry.start, entry.end)) : [];
  }

  /** Without `doc`, the path has gone. */
  private touch(path: string, doc?: Doc): void {
    if (doc && isLinked(doc)) this.linked.set(path, doc);
    else this.linked.delete(path);
    if (this.sorted) {
      const at = placeIn(this.sorted, path);
      this.sorted.splice(at, this.sorted[at]?.path === path ? 1 : 0, ...(doc ? [doc] : []));
    }
    this.revision++;
    this.derived = undefined;
  }

  private derive(): Derived {
    if (this.derived) return this.derived;
    const linked = [...this.linked.values()];
    const ids = new Map<string, Doc[]>();
    for (const doc of linked.sort(byPath)) {
      const key = idKey(doc.id ?? '');
      if (key && !ids.get(key)?.push(doc)) ids.set(key, [doc]);
    }
    const lookup = {
      get: (path: string): Doc | undefined => this.entries.get(path)?.doc,
      withId: (id: string): Doc[] => ids.get(idKey(id) ?? '') ?? [],
    };
    return (this.derived = { ids, resolved: resolveSupersession(linked, lookup, this.prefixOf) });
  }
}
