import fs from 'node:fs';

/** Errors that are about the path itself, so that a second try would fail too. */
const FINAL_ERRORS = new Set(['ENOENT', 'ENOTDIR', 'ELOOP']);

/**
 * The path with its symlinks resolved. The system's own call is the faster one, but on Windows it fails on RAM disks and
 * some virtual drives. Node's implementation works there.
 */
export function realPath(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch (error) {
    if (FINAL_ERRORS.has((error as NodeJS.ErrnoException).code ?? '')) throw error;
    return fs.realpathSync(file);
  }
}

/** The same, or the path as it is where it cannot be resolved. */
export function realOrGiven(file: string): string {
  try {
    return realPath(file);
  } catch {
    return file;
  }
}
