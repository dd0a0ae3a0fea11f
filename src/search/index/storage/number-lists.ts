import { Column, integers, type Saved } from './column';

/** A number from here up takes two units. Few do, so this decodes three times faster than a variable-byte code. */
const LARGE = 0xf000;
const UNIT_BITS = 16;
/**
 * Saving makes a packed copy, which doubles the memory, only where more than this share of units is unused or newly
 * added.
 */
const MAX_UNPACKED = 0.1;

/**
 * Many lists of numbers below 2^28, in units of 16 bits. What was loaded stays where it is: a list that outgrows its
 * room moves to the end of a second buffer, so the first edit after a start copies little.
 */
export class NumberLists {
  private readonly loaded: Column<Uint16Array>;
  private readonly added: Column<Uint16Array>;
  /** Positions in `loaded` followed by `added`, as if they were one array. */
  private readonly starts: Column;
  private readonly sizes: Column;
  private readonly rooms = integers();
  private decoded = new Uint32Array(1024);

  constructor(saved?: Saved) {
    this.loaded = new Column<Uint16Array>(Uint16Array, saved?.shift());
    this.added = new Column<Uint16Array>(Uint16Array, saved?.shift());
    this.starts = integers(saved);
    this.sizes = integers(saved);
  }

  save(): Uint8Array[] {
    const starts = integers();
    let total = 0;
    for (let list = 0; list < this.sizes.length; list++) {
      starts.push(total);
      total += this.sizeOf(list);
    }
    const { loaded, added } = this;
    const unpacked = loaded.length + added.length - total + (loaded.length > 0 ? added.length : 0);
    if (unpacked <= total * MAX_UNPACKED) {
      const buffers = [loaded.save(), added.save()];
      return [...(loaded.length > 0 ? buffers : buffers.reverse()), this.starts.save(), this.sizes.save()];
    }
    const packed = new Uint16Array(total);
    for (let list = 0; list < this.sizes.length; list++) {
      if (this.sizeOf(list) > 0) packed.set(this.unitsOf(list), starts.get(list));
    }
    return [new Uint8Array(packed.buffer), new Uint8Array(), starts.save(), this.sizes.save()];
  }

  /** In units. */
  sizeOf(list: number): number {
    return this.sizes.get(list);
  }

  append(list: number, numbers: Uint32Array): void {
    const before = this.sizeOf(list);
    let size = before + numbers.length;
    for (let at = 0; at < numbers.length; at++) if (numbers[at]! >= LARGE) size++;
    if (size > this.rooms.get(list)) this.move(list, before + size);
    this.sizes.set(list, size);

    const units = this.added.values;
    let end = this.starts.get(list) - this.loaded.length + before;
    for (let at = 0; at < numbers.length; at++) {
      const number = numbers[at]!;
      if (number >= LARGE) units[end++] = LARGE + (number >>> UNIT_BITS);
      units[end++] = number;
    }
  }

  clear(list: number): void {
    this.sizes.set(list, 0);
  }

  /** The result is a view of a reused buffer, and is valid only until the next call. */
  read(list: number): Uint32Array {
    const units = this.unitsOf(list);
    if (this.decoded.length < units.length) this.decoded = new Uint32Array(units.length * 2);
    return this.decoded.subarray(0, decode(units, this.decoded));
  }

  /** The list as it is stored. Valid only until the next change. */
  private unitsOf(list: number): Uint16Array {
    const start = this.starts.get(list);
    const size = this.sizeOf(list);
    const from = start - this.loaded.length;
    return from < 0 ? this.loaded.stretch(start, start + size) : this.added.stretch(from, from + size);
  }

  private move(list: number, room: number): void {
    const start = this.added.extend(room);
    const from = this.starts.get(list) - this.loaded.length;
    if (from < 0) this.added.values.set(this.unitsOf(list), start);
    else this.added.values.copyWithin(start, from, from + this.sizeOf(list));
    this.starts.set(list, this.loaded.length + start);
    this.rooms.set(list, room);
  }
}

/** Writes the numbers that the units stand for, and returns how many there are. */
function decode(units: Uint16Array, numbers: Uint32Array): number {
  let count = 0;
  for (let at = 0; at < units.length; at++) {
    const unit = units[at]!;
    numbers[count++] = unit < LARGE ? unit : ((unit - LARGE) << UNIT_BITS) | units[++at]!;
  }
  return count;
}
