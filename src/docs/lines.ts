/** A few lines of a file, as `decode` would give them, without the cost of decoding or splitting all of it. */
import { isAscii, isUtf8 } from 'node:buffer';
import { decode, normalize } from './decode';

const NUL = 0;
const CARRIAGE_RETURN = 13;

export class Lines {
  /** `isRaw`: `source` is undecoded UTF-8, one character a byte, and a line is decoded when it is taken. */
  private constructor(
    private readonly source: string,
    private readonly isRaw: boolean,
  ) {}

  /** Undefined for a binary file. */
  static of(bytes: Buffer): Lines | undefined {
    if (bytes.indexOf(NUL) < 0 && bytes.indexOf(CARRIAGE_RETURN) < 0 && isUtf8(bytes)) {
      return new Lines(bytes.toString('latin1'), !isAscii(bytes));
    }
    const decoded = decode(bytes);
    return 'text' in decoded ? new Lines(decoded.text, false) : undefined;
  }

  get size(): number {
    return this.source.length;
  }

  /** Up to `count` lines, starting at the 1-based line `first`. */
  take(first: number, count: number): string[] {
    const { source } = this;
    const lines: string[] = [];
    for (let line = 1, start = 0; start <= source.length && lines.length < count; line++) {
      const found = source.indexOf('\n', start);
      const end = found < 0 ? source.length : found;
      if (line >= first) lines.push(this.decoded(source.slice(start, end)));
      start = end + 1;
    }
    return lines;
  }

  private decoded(line: string): string {
    return this.isRaw && /[\x80-\xff]/.test(line) ? normalize(Buffer.from(line, 'latin1').toString()) : line;
  }
}
