/** Typed arrays that grow, and that are saved and loaded without a copy. */
import type { LazyBuffer } from './lazy-buffer';

type Numbers = Uint16Array | Uint32Array;

interface Kind<T extends Numbers> {
  new (length: number): T;
  new (buffer: ArrayBufferLike, offset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** Room that was never written to takes no memory, whereas each copy does. */
const GROWTH = 3;

export class Column<T extends Numbers = Uint32Array> {
  length: number;
  private numbers: T;
  /** What was saved, until all of it is needed. */
  private unread: LazyBuffer | undefined;

  /** Views `saved` in place, and writes to it. */
  constructor(
    private readonly kind: Kind<T>,
    saved?: LazyBuffer,
  ) {
    this.length = (saved?.length ?? 0) / kind.BYTES_PER_ELEMENT;
    this.numbers = new kind(0);
    this.unread = saved;
  }

  /** For loops that must be fast. It is replaced when the column grows, and is longer than `length`. */
  get values(): T {
    if (this.unread !== undefined) {
      this.numbers = this.viewOf(this.unread.whole());
      this.unread = undefined;
    }
    return this.numbers;
  }

  /** Zero past the end. */
  get(position: number): number {
    if (position >= this.length) return 0;
    if (this.unread === undefined || this.unread.isWhole) return this.values[position]!;
    return this.stretch(position, position + 1)[0]!;
  }

  /** Only to be read, and good until the next change. */
  stretch(start: number, end: number): T {
    if (this.unread === undefined || this.unread.isWhole) return this.values.subarray(start, end) as T;
    const size = this.kind.BYTES_PER_ELEMENT;
    return this.viewOf(this.unread.stretch(start * size, end * size));
  }

  set(position: number, value: number): void {
    if (position >= this.length) this.extend(position + 1 - this.length);
    this.values[position] = value;
  }

  add(position: number, change: number): void {
    this.set(position, this.get(position) + change);
  }

  push(value: number): void {
    if (this.length === this.values.length) this.extend(1);
    else this.length++;
    this.values[this.length - 1] = value;
  }

  /** Appends places, which hold zeros unless the column was longer before, and gives the first. */
  extend(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.values.length) {
      const grown = new this.kind(Math.ceil(this.length * GROWTH));
      grown.set(this.values);
      this.numbers = grown;
    }
    return start;
  }

  save(): Uint8Array {
    return new Uint8Array(this.values.buffer, this.values.byteOffset, this.length * this.kind.BYTES_PER_ELEMENT);
  }

  private viewOf({ buffer, byteOffset, length }: Uint8Array): T {
    return new this.kind(buffer, byteOffset, length / this.kind.BYTES_PER_ELEMENT);
  }
}

/** Saved parts, which each constructor takes from the front in the order in which its `save` gave them. */
export type Saved = LazyBuffer[];

export function integers(saved?: Saved): Column {
  return new Column<Uint32Array>(Uint32Array, saved?.shift());
}
