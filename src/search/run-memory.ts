import { integers } from './column';

/** A power of two. It is half full at about 10 MB of records; it then starts afresh, and the common runs are soon back. */
const MOST_SLOTS = 1 << 18;
const FIRST_SLOTS = 1 << 12;
/** A record holds a run's hash, its length, the number of its entries, its characters, and those entries. */
const LENGTH = 1;
const COUNT = 2;
const CHARACTERS = 3;

/** What each run of characters was transcribed as. One record holds all that a look-up reads, for it is the hot spot. */
export class RunMemory {
  /** Where a record starts, or 0. */
  private slots = new Uint32Array(FIRST_SLOTS);
  private readonly records = integers();
  private size = 0;

  constructor() {
    this.records.push(0);
  }

  /** Copies the run's entries to `target`, and gives their number; -1 where the run is unknown. */
  recall(codes: Uint16Array, start: number, length: number, hash: number, target: Uint32Array, offset: number): number {
    const { slots } = this;
    const records = this.records.values;
    const mask = slots.length - 1;
    for (let slot = hash & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const record = slots[slot]!;
      if (records[record] !== hash || records[record + LENGTH] !== length) continue;
      let at = 0;
      while (at < length && records[record + CHARACTERS + at] === codes[start + at]) at++;
      if (at < length) continue;
      const count = records[record + COUNT]!;
      for (at = 0; at < count; at++) target[offset + at] = records[record + CHARACTERS + length + at]!;
      return count;
    }
    return -1;
  }

  remember(run: string, hash: number, entries: readonly number[]): void {
    if (++this.size * 2 > this.slots.length) this.makeRoom();
    const record = this.records.extend(CHARACTERS + run.length + entries.length);
    const records = this.records.values;
    records[record] = hash;
    records[record + LENGTH] = run.length;
    records[record + COUNT] = entries.length;
    for (let at = 0; at < run.length; at++) records[record + CHARACTERS + at] = run.charCodeAt(at);
    for (let at = 0; at < entries.length; at++) records[record + CHARACTERS + run.length + at] = entries[at]!;
    this.place(record);
  }

  private place(record: number): void {
    const mask = this.slots.length - 1;
    let slot = this.records.get(record) & mask;
    while (this.slots[slot] !== 0) slot = (slot + 1) & mask;
    this.slots[slot] = record;
  }

  private makeRoom(): void {
    const old = this.slots;
    if (old.length < MOST_SLOTS) {
      this.slots = new Uint32Array(old.length * 2);
      for (let slot = 0; slot < old.length; slot++) if (old[slot] !== 0) this.place(old[slot]!);
    } else {
      old.fill(0);
      this.records.length = this.size = 1;
    }
  }
}
