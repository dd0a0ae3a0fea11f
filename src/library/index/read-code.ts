import { decode } from '../../docs/decode';
import { LIMITS } from '../../docs/limits';
import { isMinified } from '../../links/citations/comments';
import { readFile } from '../../workspace/read-file';
import type { IndexView } from './index-view';

/** Undefined for a file that is missing, binary or too large. */
export function readCode({ roots }: IndexView, path: string): string | undefined {
  const content = readFile(roots, path, LIMITS.codeBytes);
  const decoded = 'bytes' in content ? decode(content.bytes) : content;
  return 'text' in decoded ? decoded.text : undefined;
}

/** The text to look for links in: the unsaved text if given. Empty for a minified or oversized file. */
export function codeText(view: IndexView, path: string, unsaved?: string): string {
  const text = unsaved ?? readCode(view, path) ?? '';
  return text.length > LIMITS.codeBytes || isMinified(path, text) ? '' : text;
}
