/** A read costs about as much as this many bytes more in it. Stretches are read until they have cost what the whole would. */
const BYTES_PER_READ = 4096;

/** Gives a new buffer, which starts where its memory does. */
type Read = (start: number, end: number) => Buffer;

/** Saved bytes that may still lie on the disk. One search needs a few stretches of the largest parts, and no more. */
export class LazyBuffer {
  private spent = 0;

  private constructor(
    readonly length: number,
    private source: Buffer | Read,
  ) {}

  /** Views the bytes in place. */
  static of({ buffer, byteOffset, length }: Uint8Array): LazyBuffer {
    return new LazyBuffer(length, Buffer.from(buffer, byteOffset, length));
  }

  static onDemand(length: number, read: Read): LazyBuffer {
    return new LazyBuffer(length, read);
  }

  get isWhole(): boolean {
    return typeof this.source !== 'function';
  }

  /** Always the same buffer. From here on, nothing more is read. */
  whole(): Buffer {
    if (typeof this.source === 'function') this.source = this.source(0, this.length);
    return this.source;
  }

  /** Only to be read. */
  stretch(start: number, end: number): Buffer {
    if (typeof this.source === 'function' && (this.spent += BYTES_PER_READ + end - start) < this.length)
      return this.source(start, end);
    return this.whole().subarray(start, end);
  }
}
