import { decode } from '../../docs/decode';
import { LIMITS } from '../../docs/limits';
import { isMinified } from '../../links/comments';
import { readFile } from '../../workspace/read-file';
import type { Holdings } from '../holdings';

/** Undefined for a file that is missing, binary or too large. */
export function readCode({ roots }: Holdings, path: string): string | undefined {
  const content = readFile(roots, path, LIMITS.codeBytes);
  const decoded = 'bytes' in content ? decode(content.bytes) : content;
  return 'text' in decoded ? decoded.text : undefined;
}

/** The text to look for links in: the unsaved one where there is one, and none for a file that no person wrote. */
export function codeText(holdings: Holdings, path: string, unsaved?: string): string {
  const text = unsaved ?? readCode(holdings, path) ?? '';
  return text.length > LIMITS.codeBytes || isMinified(path, text) ? '' : text;
}
