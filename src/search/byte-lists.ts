import { Column, integers, type Saved } from './column';

const MAX_BYTES_PER_NUMBER = 5;
const LOW_BITS = 0x7f;
const CONTINUES = 0x80;

/**
 * Many lists of numbers below 2^31, at seven bits a byte. What was loaded stays where it is: a list that outgrows its
 * room moves to the end of a second buffer, so the first edit after a start copies little.
 */
export class ByteLists {
  private readonly loaded: Uint8Array;
  private readonly added = new Column<Uint8Array>(Uint8Array);
  /** Positions count through `loaded`, and on through `added`. */
  private readonly starts: Column;
  private readonly sizes: Column;
  private readonly rooms = integers();
  private encoded = new Uint8Array(1024);
  private decoded = new Uint32Array(1024);

  constructor(saved?: Saved) {
    const loaded = saved?.shift() ?? new Uint8Array();
    // One kind of array, never a `Buffer`, keeps the loops below fast.
    this.loaded = new Uint8Array(loaded.buffer, loaded.byteOffset, loaded.length);
    this.starts = integers(saved);
    this.sizes = integers(saved);
  }

  /** Packed, without the spare room. */
  save(): Saved {
    const starts = integers();
    let total = 0;
    for (let list = 0; list < this.sizes.length; list++) {
      starts.push(total);
      total += this.sizeOf(list);
    }
    const packed = new Uint8Array(total);
    for (let list = 0; list < this.sizes.length; list++) {
      if (this.sizeOf(list) > 0) packed.set(this.bytesOf(list), starts.get(list));
    }
    return [packed, starts.save(), this.sizes.save()];
  }

  /** In bytes. */
  sizeOf(list: number): number {
    return this.sizes.get(list);
  }

  append(list: number, numbers: ArrayLike<number>): void {
    const count = this.encode(numbers);
    const size = this.sizeOf(list);
    if (size + count > this.rooms.get(list)) this.move(list, size * 2 + count);
    const end = this.starts.get(list) - this.loaded.length + size;
    const { values } = this.added;
    for (let at = 0; at < count; at++) values[end + at] = this.encoded[at]!;
    this.sizes.set(list, size + count);
  }

  clear(list: number): void {
    this.sizes.set(list, 0);
  }

  /** The result is overwritten by the next call. */
  read(list: number): Uint32Array {
    const bytes = this.bytesOf(list);
    if (this.decoded.length < bytes.length) this.decoded = new Uint32Array(bytes.length * 2);
    const { decoded } = this;
    let count = 0;
    for (let at = 0; at < bytes.length;) {
      let byte = bytes[at++]!;
      let number = byte & LOW_BITS;
      for (let shift = 7; byte >= CONTINUES; shift += 7) {
        byte = bytes[at++]!;
        number |= (byte & LOW_BITS) << shift;
      }
      decoded[count++] = number;
    }
    return decoded.subarray(0, count);
  }

  private encode(numbers: ArrayLike<number>): number {
    const most = numbers.length * MAX_BYTES_PER_NUMBER;
    if (this.encoded.length < most) this.encoded = new Uint8Array(most);
    const { encoded } = this;
    let count = 0;
    for (let at = 0; at < numbers.length; at++) {
      let number = numbers[at]!;
      for (; number >= CONTINUES; number >>>= 7) encoded[count++] = (number & LOW_BITS) | CONTINUES;
      encoded[count++] = number;
    }
    return count;
  }

  private bytesOf(list: number): Uint8Array {
    const start = this.starts.get(list);
    const end = start + this.sizeOf(list);
    const { length } = this.loaded;
    return start < length ? this.loaded.subarray(start, end) : this.added.values.subarray(start - length, end - length);
  }

  private move(list: number, room: number): void {
    const start = this.added.extend(room);
    if (this.sizeOf(list) > 0) this.added.values.set(this.bytesOf(list), start);
    this.starts.set(list, this.loaded.length + start);
    this.rooms.set(list, room);
  }
}
