import { decode } from '../../docs/decode';
import { LIMITS } from '../../docs/limits';
import { readFile } from '../../workspace/read-file';
import type { Holdings } from '../holdings';

/** Undefined for a file that is missing, binary or too large. */
export function readCode({ roots }: Holdings, path: string): string | undefined {
  const content = readFile(roots, path, LIMITS.codeBytes);
  const decoded = 'bytes' in content ? decode(content.bytes) : content;
  return 'text' in decoded ? decoded.text : undefined;
}
