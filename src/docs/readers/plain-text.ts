/** Plain text. It has no markup, so headings are told by the usual ways to type them. */
import { BARE_URL, type Body, type Heading, linksIn, type Reader } from './body';

/** A longer line is a sentence. */
const MAX_HEADING_LENGTH = 80;
const UNDERLINE = /^([=~*-])\1{2,}$/;
const HASHED = /^(#{1,6}) +(\S.*)$/;
const NUMBERED = /^\d{1,2}((?:\.\d{1,2}){0,3})\.? +\p{Lu}/u;
const CAPITALS = /^(?=.*\p{Lu}{3})[\p{Lu}\d][\p{Lu}\d &/(),:'-]*$/u;
const ENDS_A_SENTENCE = /[.,;!。]$/;

function read(lines: readonly string[]): Body {
  const headings: Heading[] = [];
  const prose = [...lines];
  const first = lines.findIndex((line) => line.trim() !== '');
  const trimmed = (at: number): string => lines[at]?.trim() ?? '';

  for (let at = Math.max(first, 0); at < lines.length; at++) {
    const [above, text, below] = [trimmed(at - 1), trimmed(at), trimmed(at + 1)];
    if (UNDERLINE.test(text)) prose[at] = '';
    if (!/\p{L}/u.test(text) || text.length > MAX_HEADING_LENGTH || (above && !UNDERLINE.test(above))) continue;
    const isTitle = headings.length === 0 && (at === first || (at === first + 1 && above !== ''));
    const level = /^\s/.test(lines[at] ?? '') && !isTitle ? undefined : levelOf(text, below, isTitle);
    if (level === undefined) continue;
    headings.push({ level, text: HASHED.exec(text)?.[2] ?? text, line: at + 1 });
    prose[at] = '';
  }
  return { headings, examples: [], links: linksIn(prose, [BARE_URL]), prose };
}

/** For a short line that starts a paragraph. Undefined where it is no heading. */
function levelOf(text: string, below: string, isTitle: boolean): number | undefined {
  const hashes = HASHED.exec(text)?.[1];
  if (hashes) return below === '' || isTitle ? hashes.length : undefined;
  if (UNDERLINE.test(below)) return isTitle ? 1 : 2;
  if (ENDS_A_SENTENCE.test(text)) return undefined;
  if (CAPITALS.test(text) || (isTitle && below === '')) return isTitle ? 1 : 2;
  const subnumbers = below === '' ? NUMBERED.exec(text)?.[1] : undefined;
  return subnumbers === undefined ? undefined : subnumbers.split('.').length + 1;
}

export const plainText: Reader = { read, plain: (text) => text };
