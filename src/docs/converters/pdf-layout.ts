/** A PDF holds only positioned pieces of text. This rebuilds its lines and paragraphs. */
import { escaped } from './markdown-writer';

/** As PDF.js gives it. `transform` is a matrix whose last two numbers are the position. */
export interface Piece {
  readonly str: string;
  readonly transform: readonly unknown[];
  readonly height: number;
  readonly hasEOL: boolean;
}

export interface Line {
  readonly text: string;
  /** The baseline, in points from the bottom of the page. */
  readonly y: number;
  /** The font size, in points. */
  readonly size: number;
}

/** Lines this many font sizes apart are never one paragraph. Double spacing is about 2.4. */
const MAX_LINE_SPACING = 2.5;
/** A gap this much wider than the page's narrowest usual one separates paragraphs. */
const PARAGRAPH_GAP = 1.25;
/** A line shorter than this share of the page's longest was ended by its author, as in a table or a listing. */
const FULL_LINE_SHARE = 0.5;
/** Font sizes that differ by more than this factor are different styles. */
const SIZE_STEP = 1.15;
/** Headers and footers are looked for in this many lines at the top and at the bottom. */
const MARGIN_LINES = 2;
/** A line must recur on at least this many pages, and on most, to be a header or footer. */
const MIN_RUNNING_PAGES = 3;
const MAX_TITLE_LINES = 3;
/** The last is the bullet of Word's Symbol font. */
const BULLET = /^[•◦▪■●○‣\uf0a7\uf0b7] ?/;
const LIST_ITEM = /^(?:- |\d{1,3}[.)] |\(\w{1,4}\) )/;

export function linesOf(pieces: readonly Piece[]): Line[] {
  const lines: { text: string; y: number; size: number }[] = [];
  let isOpen = false;
  for (const { str, transform, height, hasEOL } of pieces) {
    const [last, y] = [lines.at(-1), Number(transform[5])];
    if (last && isOpen && (!str.trim() || Math.abs(y - last.y) < Math.max(height, last.size))) {
      if (str.trim().length > last.text.length) [last.y, last.size] = [y, height];
      last.text += str;
    } else if (str.trim()) isOpen = lines.push({ text: str, y, size: height }) > 0;
    if (hasEOL) isOpen = false;
  }
  return lines.map((line) => ({ ...line, text: line.text.replace(/\s+/g, ' ').trim().replace(BULLET, '- ') }));
}

/** Drops page numbers, and the headers and footers that recur. The first page keeps its own, which may be the title. */
export function withoutRunningHeads(pages: readonly Line[][]): Line[][] {
  const keyOf = ({ text, y }: Line): string => `${Math.round(y)} ${text.replace(/\d+/g, '0')}`;
  const marginsOf = (lines: readonly Line[]): Line[] => {
    const sorted = lines.toSorted((a, b) => a.y - b.y);
    // On a page with so few lines, they are its content.
    return lines.length > MARGIN_LINES * 2 ? [...sorted.slice(0, MARGIN_LINES), ...sorted.slice(-MARGIN_LINES)] : [];
  };
  const counts = new Map<string, number>();
  for (const key of pages.flatMap(marginsOf).map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  const isRunning = (line: Line): boolean =>
    (counts.get(keyOf(line)) ?? 0) >= Math.max(MIN_RUNNING_PAGES, pages.length / 2);
  // Lines that differ in more than a page number, such as rows of a table, are content.
  const pageCounts = new Map<string, number>();
  const exactKey = (line: Line, page: number): string[] => [
    line.text,
    line.text.replace(/\d+/, (number) => `@${Number(number) - page}`),
    line.text.replace(/\d+(?=\D*$)/, (number) => `@@${Number(number) - page}`),
  ];
  pages.forEach((lines, page) => {
    for (const key of new Set(lines.filter(isRunning).flatMap((line) => exactKey(line, page))))
      pageCounts.set(key, (pageCounts.get(key) ?? 0) + 1);
  });
  const recurs = (line: Line, page: number): boolean =>
    isRunning(line) && exactKey(line, page).some((key) => (pageCounts.get(key) ?? 0) >= MIN_RUNNING_PAGES);
  return pages.map((lines, page) =>
    lines.filter((line) => !recurs(line, page) || (page === 0 && /\p{L}/u.test(line.text))),
  );
}

/** The lines in the largest type of a first page, if that is larger than its body text. */
export function titleLines(page: readonly Line[]): Line[] {
  const lines = page.filter(({ text }) => /\p{L}{2}/u.test(text));
  const sizes = lines.map(({ size }) => size).sort((a, b) => a - b);
  const [usual = 0, largest = 0] = [sizes[(sizes.length - 1) >> 1], sizes.at(-1)];
  const start = lines.findIndex(({ size }) => size === largest);
  const end = lines.findIndex(({ size }, at) => at > start && size !== largest);
  const title = lines.slice(start, end < 0 ? undefined : end);
  return largest > usual * SIZE_STEP && title.length <= MAX_TITLE_LINES ? title : [];
}

/** Wrapped lines are joined, so that a phrase is found across the PDF's line breaks. */
export function paragraphsOf(lines: readonly Line[]): string[] {
  const gapAbove = (at: number): number => ((lines[at - 1]?.y ?? 0) - (lines[at]?.y ?? 0)) / (lines[at]?.size || 1);
  const gaps = lines.map((_, at) => gapAbove(at)).filter((gap) => gap >= 1);
  const usualGap = gaps.sort((a, b) => a - b)[gaps.length >> 2] ?? 1;
  const fullLength = lines.reduce((most, { text }) => Math.max(most, text.length), 0) * FULL_LINE_SHARE;
  const paragraphs: string[] = [];
  lines.forEach(({ text, size }, at) => {
    const [above, gap] = [lines[at - 1], gapAbove(at)];
    const continues =
      above &&
      gap > 0 &&
      gap <= Math.min(usualGap * PARAGRAPH_GAP, MAX_LINE_SPACING) &&
      Math.max(size / above.size, above.size / size) < SIZE_STEP &&
      !LIST_ITEM.test(text);
    paragraphs.push(continues ? joined(paragraphs.pop() ?? '', text, above.text.length >= fullLength) : text);
  });
  return paragraphs.map(escaped);
}

function joined(start: string, next: string, wasWrapped: boolean): string {
  const end = start.slice(-2);
  // A word that was hyphenated at the end of a line is whole again.
  if (/\p{Ll}[-\u00ad\u2010]/u.test(end) && /^\p{Ll}/u.test(next)) return start.slice(0, -1) + next;
  if (!wasWrapped) return `${start}\n${next}`;
  const needsNoSpace = /\S-$/.test(end) || (/[\u3000-\u9fff\uff00-\uffef]$/.test(end) && /^[\u3000-\u9fff]/.test(next));
  return needsNoSpace ? start + next : `${start} ${next}`;
}
