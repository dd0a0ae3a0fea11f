/** Disposable files outside the workspace. Whatever is wrong with one, the caller is only told to do without it. */
import { createHash, randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import envPaths from 'env-paths';
import { messageOf } from '../docs/refusal';
import type { Roots } from './roots';

/** A hash of the source, set by the bundler: a cache is good only for the code that wrote it. */
declare const SOURCE_HASH: string | undefined;
const FORMAT = typeof SOURCE_HASH === 'string' ? SOURCE_HASH : 'unbundled';

const DIGEST_BYTES = 20;
/** Parts start at multiples of this, so that typed arrays can view them in place. */
const ALIGNMENT = 8;
const LENGTHS_AT = 24;
/** A temporary file this old was left by a process that died while writing. */
const ABANDONED_MS = 10 * 60_000;
/** A cache that has not been written for this long is most likely of a workspace that is gone. */
const UNUSED_MS = 90 * 24 * 3_600_000;
const FOLDER_NAME = /^roots-[\da-f]{20}$/;

const padded = (length: number): number => Math.ceil(length / ALIGNMENT) * ALIGNMENT;

/**
 * The cache files of one set of roots. Each holds a list of byte parts:
 * a digest (of the format, the roots and all that follows), the number of parts, their lengths, and the parts.
 */
export class Cache {
  readonly folder: string;
  private readonly owner: string;
  private warned = false;

  constructor(
    roots: Roots,
    private readonly options: {
      readonly dir?: string;
      readonly ignore?: boolean;
      readonly readOnly?: boolean;
      warn?(message: string): void;
    } = {},
  ) {
    const base = options.dir ?? (process.env.WHYDOCS_CACHE_DIR || envPaths('whydocs', { suffix: '' }).cache);
    // The team server's projects come and go within one folder, and keep one cache between them.
    const places = roots.all.map(({ realDir, named }) => (named ? path.join(path.dirname(realDir), '*') : realDir));
    this.owner = JSON.stringify([...new Set(places)]);
    this.folder = path.resolve(base, `roots-${createHash('sha256').update(this.owner).digest('hex').slice(0, 20)}`);
  }

  file(name: string): string {
    return path.join(this.folder, `${name}.bin`);
  }

  /** Undefined where there is no such file. */
  size(name: string): number | undefined {
    return fs.existsSync(this.file(name)) ? fs.statSync(this.file(name)).size : undefined;
  }

  /** The parts as written, each aligned to 8 bytes; undefined where the file is missing, damaged, foreign or older. */
  read(name: string): Buffer[] | undefined {
    if (this.options.ignore) return undefined;
    try {
      return this.partsOf(name, fs.readFileSync(this.file(name)));
    } catch {
      return undefined;
    }
  }

  /** Starts reading a large file on another thread. The function that it gives then answers as `read` does. */
  readAhead(name: string): () => Promise<Buffer[] | undefined> {
    const reading = this.options.ignore
      ? Promise.resolve(undefined)
      : readAtOnce(this.file(name)).catch(() => undefined);
    return () => reading.then((bytes) => bytes && this.partsOf(name, bytes));
  }

  /** Atomic: a reader sees the old file or the new one. A failure gives false, and a warning the first time. */
  write(name: string, parts: readonly Uint8Array[]): boolean {
    if (this.options.readOnly) return false;
    const header = Buffer.alloc(LENGTHS_AT + parts.length * ALIGNMENT);
    header.writeUInt32LE(parts.length, DIGEST_BYTES);
    parts.forEach((part, position) => header.writeDoubleLE(part.length, LENGTHS_AT + position * ALIGNMENT));
    const body = parts.flatMap((part) => [part, Buffer.alloc(padded(part.length) - part.length)]);
    this.digest(name, [header.subarray(DIGEST_BYTES), ...body]).copy(header);

    const temporary = `${this.file(name)}.${randomBytes(6).toString('hex')}.tmp`;
    try {
      const isNew = fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 }) !== undefined;
      if (isNew) removeOlder(path.dirname(this.folder), FOLDER_NAME, UNUSED_MS);
      else removeOlder(this.folder, /\.tmp$/, ABANDONED_MS);
      const descriptor = fs.openSync(temporary, 'wx');
      try {
        for (const chunk of [header, ...body]) fs.writeFileSync(descriptor, chunk);
      } finally {
        fs.closeSync(descriptor);
      }
      fs.renameSync(temporary, this.file(name));
      return true;
    } catch (error) {
      if (fs.existsSync(temporary)) fs.rmSync(temporary, { force: true });
      if (!this.warned) {
        const way = 'Answers are right, but each start reads every doc. Set WHYDOCS_CACHE_DIR to a writable folder.';
        this.options.warn?.(`The cache in ${this.folder} cannot be written (${messageOf(error)}). ${way}`);
      }
      this.warned = true;
      return false;
    }
  }

  clear(): void {
    fs.rmSync(this.folder, { recursive: true, force: true });
  }

  private partsOf(name: string, bytes: Buffer): Buffer[] | undefined {
    if (!this.digest(name, [bytes.subarray(DIGEST_BYTES)]).equals(bytes.subarray(0, DIGEST_BYTES))) return undefined;
    const count = bytes.readUInt32LE(DIGEST_BYTES);
    let offset = LENGTHS_AT + count * ALIGNMENT;
    return Array.from({ length: count }, (_, position) => {
      const length = bytes.readDoubleLE(LENGTHS_AT + position * ALIGNMENT);
      offset += padded(length);
      return bytes.subarray(offset - padded(length), offset - padded(length) + length);
    });
  }

  private digest(name: string, chunks: readonly Uint8Array[]): Buffer {
    const hash = createHash('sha1').update(`${FORMAT}\0${this.owner}\0${name}\0`);
    // A CRC finds damage as well, at a fifth of the cost; Node has one since 20.15.
    if (typeof zlib.crc32 === 'function') {
      const filled = chunks.filter(({ length }) => length > 0);
      hash.update(`${filled.reduce((sum, chunk) => zlib.crc32(chunk, sum), 0)}`);
    } else for (const chunk of chunks) hash.update(chunk);
    return hash.digest();
  }
}

/** `fs.readFile` comes back to this thread for each piece, and so would wait for the work that it should overlap. */
async function readAtOnce(file: string): Promise<Buffer> {
  const descriptor = fs.openSync(file, 'r');
  try {
    const bytes = Buffer.allocUnsafeSlow(fs.fstatSync(descriptor).size);
    const { bytesRead } = await promisify(fs.read)(descriptor, bytes, 0, bytes.length, 0);
    return bytes.subarray(0, bytesRead);
  } finally {
    fs.closeSync(descriptor);
  }
}

function removeOlder(folder: string, names: RegExp, ageMs: number): void {
  for (const name of fs.readdirSync(folder).filter((entry) => names.test(entry))) {
    const modified = fs.statSync(path.join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - modified > ageMs) fs.rmSync(path.join(folder, name), { recursive: true, force: true });
  }
}
