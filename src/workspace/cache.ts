/** Disposable files outside the workspace. Whatever is wrong with one, the caller is only told to do without it. */
import { createHash, randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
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
    this.owner = JSON.stringify(roots.all.map(({ realDir, prefix }) => [realDir, prefix]));
    this.folder = path.resolve(base, createHash('sha256').update(this.owner).digest('hex').slice(0, 20));
  }

  file(name: string): string {
    return path.join(this.folder, `${name}.bin`);
  }

  /** Zero where there is no such file. */
  size(name: string): number {
    return fs.existsSync(this.file(name)) ? fs.statSync(this.file(name)).size : 0;
  }

  /** The parts as written, each aligned to 8 bytes; undefined where the file is missing, damaged, foreign or older. */
  read(name: string): Buffer[] | undefined {
    if (this.options.ignore) return undefined;
    try {
      const bytes = fs.readFileSync(this.file(name));
      if (!this.digest(name, [bytes.subarray(DIGEST_BYTES)]).equals(bytes.subarray(0, DIGEST_BYTES))) return undefined;
      const count = bytes.readUInt32LE(DIGEST_BYTES);
      let offset = LENGTHS_AT + count * ALIGNMENT;
      return Array.from({ length: count }, (_, position) => {
        const length = bytes.readDoubleLE(LENGTHS_AT + position * ALIGNMENT);
        offset += padded(length);
        return bytes.subarray(offset - padded(length), offset - padded(length) + length);
      });
    } catch {
      return undefined;
    }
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
      fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      this.removeAbandoned();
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

  private digest(name: string, chunks: readonly Uint8Array[]): Buffer {
    const hash = createHash('sha1').update(`${FORMAT}\0${this.owner}\0${name}\0`);
    for (const chunk of chunks) hash.update(chunk);
    return hash.digest();
  }

  private removeAbandoned(): void {
    for (const entry of fs.readdirSync(this.folder).filter((name) => name.endsWith('.tmp'))) {
      const file = path.join(this.folder, entry);
      const modified = fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
      if (Date.now() - modified > ABANDONED_MS) fs.rmSync(file, { force: true });
    }
  }
}
