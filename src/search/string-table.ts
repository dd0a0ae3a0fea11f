import { Column, integers, type Saved } from './column';

const FIRST_SLOTS = 64;

/** FNV-1a. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash ^ (hash >>> 15);
}

/** Numbers strings from 0. A hash table in typed arrays, for a `Map` would have to be refilled at every start. */
export class StringTable {
  private readonly characters: Column<Uint16Array>;
  /** String `id` runs from `bounds[id]` to `bounds[id + 1]`. */
  private readonly bounds: Column;
  /** An id plus 1, or 0 where free. A power of two long, and at most half full. */
  private slots: Column;

  constructor(saved?: Saved) {
    this.characters = new Column<Uint16Array>(Uint16Array, saved?.shift());
    this.bounds = integers(saved);
    this.slots = integers(saved);
    if (saved) return;
    this.bounds.push(0);
    this.slots.extend(FIRST_SLOTS);
  }

  save(): Saved {
    return [this.characters.save(), this.bounds.save(), this.slots.save()];
  }

  get size(): number {
    return this.bounds.length - 1;
  }

  /** -1 where the string is unknown. */
  find(text: string): number {
    return this.slots.get(this.slotOf(text)) - 1;
  }

  /** The string's id, old or new. */
  add(text: string): number {
    const slot = this.slotOf(text);
    if (this.slots.get(slot) > 0) return this.slots.get(slot) - 1;
    const start = this.characters.extend(text.length);
    for (let at = 0; at < text.length; at++) this.characters.values[start + at] = text.charCodeAt(at);
    this.bounds.push(this.characters.length);
    this.slots.values[slot] = this.size;
    if (this.size * 2 > this.slots.length) this.doubleSlots();
    return this.size - 1;
  }

  get(id: number): string {
    let text = '';
    const end = this.bounds.get(id + 1);
    for (let at = this.bounds.get(id); at < end; at++) text += String.fromCharCode(this.characters.get(at));
    return text;
  }

  lengthOf(id: number): number {
    return this.bounds.get(id + 1) - this.bounds.get(id);
  }

  startsWith(id: number, prefix: string): boolean {
    if (this.lengthOf(id) < prefix.length) return false;
    const start = this.bounds.get(id);
    const characters = this.characters.values;
    for (let at = 0; at < prefix.length; at++) if (characters[start + at] !== prefix.charCodeAt(at)) return false;
    return true;
  }

  /** Whether `text` holds the string at `offset`. */
  standsIn(id: number, text: string, offset: number): boolean {
    const start = this.bounds.get(id);
    for (let at = this.lengthOf(id) - 1; at >= 0; at--) {
      if (this.characters.get(start + at) !== text.charCodeAt(offset + at)) return false;
    }
    return true;
  }

  /** How many of the string's characters are not in a set of character codes, counting no further than `most` + 1. */
  strangersIn(id: number, isKnown: Uint8Array, most: number): number {
    const characters = this.characters.values;
    const end = this.bounds.get(id + 1);
    let count = 0;
    for (let at = this.bounds.get(id); at < end && count <= most; at++) if (!isKnown[characters[at]!]) count++;
    return count;
  }

  private slotOf(text: string): number {
    const slots = this.slots.values;
    const mask = this.slots.length - 1;
    for (let slot = hashOf(text) & mask; ; slot = (slot + 1) & mask) {
      const id = slots[slot]! - 1;
      if (id < 0 || (this.lengthOf(id) === text.length && this.startsWith(id, text))) return slot;
    }
  }

  private doubleSlots(): void {
    this.slots = integers([new Uint8Array(this.slots.save().length * 2)]);
    for (let id = 0; id < this.size; id++) this.slots.values[this.slotOf(this.get(id))] = id + 1;
  }
}
