/** The one place that reads a workspace's files, so that nothing outside the roots is ever read. */
import fs from 'node:fs';
import { messageOf } from '../docs/refusal';
import { realPath } from './real-path';
import type { Roots } from './roots';

export type FileContent = { readonly bytes: Buffer; readonly stamp: string } | { readonly reason: string };

/** File times have a coarse resolution: a file written this recently may change again and keep the same times. */
const CLOCK_TICK_MS = 20;
let unsettledStamps = 0;

/**
 * A file's stamp is its size and times, and changes whenever its content does. The change time (ctime) catches tools
 * that restore the modification time. A file written just now gets a unique stamp, so the next comparison rereads it.
 */
export function stampOf({ size, mtimeMs, ctimeMs }: fs.Stats): string {
  if (Math.abs(Date.now() - ctimeMs) < CLOCK_TICK_MS) return `unsettled:${ctimeMs}:${process.pid}:${unsettledStamps++}`;
  return `${size}:${Math.round(ctimeMs * 1000)}:${Math.round(ctimeMs - mtimeMs)}`;
}

/** Undefined where there is no such file or folder. */
export function stampAt(absolute: string): string | undefined {
  try {
    const stats = fs.statSync(absolute, { throwIfNoEntry: false });
    return stats && stampOf(stats);
  } catch {
    return undefined;
  }
}

/** Fills `bytes` from a position in an open file. Returns the number read, which is smaller only at the end of the file. */
export function readInto(bytes: Uint8Array, descriptor: number, position: number): number {
  let filled = 0;
  for (let got = 1; got > 0 && filled < bytes.length; filled += got)
    got = fs.readSync(descriptor, bytes, filled, bytes.length - filled, position + filled);
  return filled;
}

/** Reads a library path, or says why not. Never throws. */
export function readFile(roots: Roots, path: string, maxBytes: number): FileContent {
  return read(roots, path, maxBytes, maxBytes);
}

/** As `readFile`, but only the first bytes, however large the file is. */
export function readHead(roots: Roots, path: string, length: number): FileContent {
  return read(roots, path, Infinity, length);
}

function read(roots: Roots, path: string, maxBytes: number, length: number): FileContent {
  let descriptor: number | undefined;
  try {
    const real = realPath(roots.absolute(path));
    if (!roots.holds(real)) return { reason: 'it is a symlink to a place outside the roots' };
    // Without O_NONBLOCK, opening a named pipe would hang.
    descriptor = fs.openSync(real, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    const stats = fs.fstatSync(descriptor);
    if (!stats.isFile()) return { reason: 'it is not a regular file' };
    if (stats.size > maxBytes)
      return { reason: `it is over the limit of ${maxBytes / 2 ** 20} MB (${stats.size} bytes)` };
    const bytes = Buffer.allocUnsafe(Math.min(stats.size, length));
    return { bytes: bytes.subarray(0, readInto(bytes, descriptor, 0)), stamp: stampOf(stats) };
  } catch (error) {
    return { reason: `it cannot be read (${(error as NodeJS.ErrnoException).code ?? messageOf(error)})` };
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
