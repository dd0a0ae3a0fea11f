import { integers } from './storage/column';

/**
 * A power of two. When half of them are used, at about 4 MB of records, the cache is emptied; common runs soon return.
 */
const MAX_SLOTS = 1 << 18;
const FIRST_SLOTS = 1 << 12;
/** A record holds a run's hash, its length, the number of its entries, its bytes four at a time, and those entries. */
const LENGTH = 1;
const COUNT = 2;
const QUADS = 3;

/** Up to four bytes as one number. The view must have three more bytes after `end`. */
function quadAt(bytes: DataView, at: number, end: number): number {
  const quad = bytes.getInt32(at, true);
  return end - at >= 4 ? quad : quad & ~(-1 << ((end - at) * 8));
}

function hashOf(bytes: DataView, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at += 4) {
    // Knuth's multiplier, after which the high bits are the well-mixed ones.
    hash = Math.imul(hash ^ quadAt(bytes, at, end), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash & 0x3fffffff;
}

/**
 * The forward-index entries of each run of bytes that has been tokenized. Indexing looks up every word of every doc
 * here, so this is a hash table over bytes: a `Map` would need a string for each look-up.
 */
export class TokenCache {
  /** Where a record starts, or 0 for a free slot. */
  private slots = new Uint32Array(FIRST_SLOTS);
  private readonly records = integers();
  private size = 0;

  constructor() {
    this.records.push(0);
  }

  /** Copies the run's entries to `target`, and returns their number, or -1 if the run is not cached. */
  get(bytes: DataView, start: number, end: number, target: Uint32Array, offset: number): number {
    const { slots } = this;
    const records = this.records.values;
    const mask = slots.length - 1;
    const hash = hashOf(bytes, start, end);
    for (let slot = hash & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const record = slots[slot]!;
      if (records[record] !== hash || records[record + LENGTH] !== end - start) continue;
      let at = start;
      let next = record + QUADS;
      while (at < end && (records[next++]! | 0) === quadAt(bytes, at, end)) at += 4;
      if (at < end) continue;
      const count = records[record + COUNT]!;
      for (at = 0; at < count; at++) target[offset + at] = records[next + at]!;
      return count;
    }
    return -1;
  }

  set(bytes: DataView, start: number, end: number, entries: readonly number[]): void {
    if (++this.size * 2 > this.slots.length) this.makeRoom();
    const record = this.records.extend(QUADS + ((end - start + 3) >> 2) + entries.length);
    const records = this.records.values;
    records[record] = hashOf(bytes, start, end);
    records[record + LENGTH] = end - start;
    records[record + COUNT] = entries.length;
    let next = record + QUADS;
    for (let at = start; at < end; at += 4) records[next++] = quadAt(bytes, at, end);
    for (let at = 0; at < entries.length; at++) records[next++] = entries[at]!;
    this.insert(record);
  }

  private insert(record: number): void {
    const mask = this.slots.length - 1;
    let slot = this.records.get(record) & mask;
    while (this.slots[slot] !== 0) slot = (slot + 1) & mask;
    this.slots[slot] = record;
  }

  private makeRoom(): void {
    const old = this.slots;
    if (old.length < MAX_SLOTS) {
      this.slots = new Uint32Array(old.length * 2);
      for (let slot = 0; slot < old.length; slot++) if (old[slot] !== 0) this.insert(old[slot]!);
    } else {
      old.fill(0);
      this.records.length = this.size = 1;
    }
  }
}
