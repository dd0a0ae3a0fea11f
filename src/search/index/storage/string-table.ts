import { Column, integers, type Saved } from './column';

const FIRST_SLOTS = 64;

/** FNV-1a, with the high bits mixed into the low ones, which alone would ignore the high bits of each character. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash ^ (hash >>> 15);
}

/**
 * Gives each string an id, from 0. It is a hash table in typed arrays, because a `Map` would have to be refilled at
 * every start.
 */
export class StringTable {
  private readonly characters: Column<Uint16Array>;
  /** String `id` runs from `bounds[id]` to `bounds[id + 1]`. */
  private readonly bounds: Column;
  /** An id plus 1, or 0 where free. A power of two long, and at most half full. */
  private slots: Uint32Array;

  constructor(saved?: Saved) {
    this.characters = new Column<Uint16Array>(Uint16Array, saved?.shift());
    this.bounds = integers(saved);
    this.slots = saved ? integers(saved).values : new Uint32Array(FIRST_SLOTS);
    if (!saved) this.bounds.push(0);
  }

  save(): Uint8Array[] {
    const { buffer, byteOffset, byteLength } = this.slots;
    return [this.characters.save(), this.bounds.save(), new Uint8Array(buffer, byteOffset, byteLength)];
  }

  get size(): number {
    return this.bounds.length - 1;
  }

  /** -1 where the string is unknown. */
  find(text: string): number {
    return this.slots[this.slotOf(text)]! - 1;
  }

  /** The string's id, old or new. */
  add(text: string): number {
    const slot = this.slotOf(text);
    if (this.slots[slot]! > 0) return this.slots[slot]! - 1;
    const start = this.characters.extend(text.length);
    const characters = this.characters.values;
    for (let at = 0; at < text.length; at++) characters[start + at] = text.charCodeAt(at);
    this.bounds.push(this.characters.length);
    this.slots[slot] = this.size;
    if (this.size * 2 > this.slots.length) this.doubleSlots();
    return this.size - 1;
  }

  get(id: number): string {
    const codes = this.characters.stretch(this.bounds.get(id), this.bounds.get(id + 1));
    return Reflect.apply(String.fromCharCode, undefined, codes) as string;
  }

  lengthOf(id: number): number {
    return this.bounds.get(id + 1) - this.bounds.get(id);
  }

  startsWith(id: number, prefix: string): boolean {
    return this.lengthOf(id) >= prefix.length && this.equalsAt(id, prefix, 0, prefix.length);
  }

  /** Whether `text` holds the string at `offset`. */
  occursAt(id: number, text: string, offset: number): boolean {
    const length = this.lengthOf(id);
    return offset + length <= text.length && this.equalsAt(id, text, offset, length);
  }

  /** How many of the string's characters are outside a set of character codes. Stops counting at `most` + 1. */
  countOutside(id: number, inSet: Uint8Array, most: number): number {
    const characters = this.characters.values;
    const end = this.bounds.get(id + 1);
    let count = 0;
    for (let at = this.bounds.get(id); at < end && count <= most; at++) if (!inSet[characters[at]!]) count++;
    return count;
  }

  private equalsAt(id: number, text: string, offset: number, length: number): boolean {
    const { characters } = this;
    const start = this.bounds.get(id);
    for (let at = 0; at < length; at++) if (characters.get(start + at) !== text.charCodeAt(offset + at)) return false;
    return true;
  }

  private slotOf(text: string): number {
    const { slots } = this;
    const mask = slots.length - 1;
    for (let slot = hashOf(text) & mask; ; slot = (slot + 1) & mask) {
      const id = slots[slot]! - 1;
      if (id < 0 || (this.lengthOf(id) === text.length && this.equalsAt(id, text, 0, text.length))) return slot;
    }
  }

  private doubleSlots(): void {
    const slots = new Uint32Array(this.slots.length * 2);
    const mask = slots.length - 1;
    for (let id = 0; id < this.size; id++) {
      let slot = hashOf(this.get(id)) & mask;
      while (slots[slot]! > 0) slot = (slot + 1) & mask;
      slots[slot] = id + 1;
    }
    this.slots = slots;
  }
}
