/** PDF, through PDF.js: a section for each entry of the outline, else for each page. */
// What PDF.js uses and Node 20 lacks. These change the globals of the converter's thread only.
import 'core-js/es/array-buffer/transfer-to-fixed-length.js';
import 'core-js/es/iterator/index.js';
import 'core-js/es/set/index.js';
import { getDocumentProxy } from 'unpdf';
import { LIMITS } from '../limits';
import { fieldsOf, stringOf } from './json-values';
import { type Converted, heading, Unreadable } from './markdown-writer';
import { type Line, linesOf, paragraphsOf, titleLines, withoutRunningHeads } from './pdf-layout';

type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>;
type OutlineEntry = NonNullable<Awaited<ReturnType<Pdf['getOutline']>>>[number];

interface Bookmark {
  readonly level: number;
  readonly title: string;
  /** 0-based. */
  readonly page: number;
  /** In points from the bottom of the page. */
  readonly top: number;
}

/** Only text is wanted: no font is loaded, no picture decoded, and nothing logged. PDF.js runs scripts only in a viewer. */
const TEXT_ONLY = { verbosity: 0, disableFontFace: true, useSystemFonts: false, useWasm: false, maxImageSize: 0 };
/** The header may follow this much other data. */
const HEADER_BYTES = 1024;
/** What programs write where the author gave no title, and first headings that are none. */
const NO_TITLE =
  /^(?:untitled|microsoft \w+ - |(?:document|slide|presentation) ?\d*$|(?:powerpoint presentation|(?:table of )?contents|introduction|scope|\d\.? .*)$)|\.\w{2,4}$|^\P{L}*$/iu;
/** A font without a character map gives glyph numbers, a good part of them control codes. Formulas give a few too. */
const MAX_UNMAPPED_SHARE = 0.1;
/** A heading may wrap over this many lines. */
const MAX_HEADING_LINES = 3;

export async function convertPdf(bytes: Uint8Array): Promise<Converted> {
  const pdf = await open(bytes);
  try {
    if (pdf.numPages > LIMITS.pdfPages)
      throw new Unreadable(`it is over the limit of ${LIMITS.pdfPages} pages (${pdf.numPages} pages)`);
    const pages = withoutRunningHeads(await pagesOf(pdf));
    const info = fieldsOf((await pdf.getMetadata().catch(() => undefined))?.info);
    const stated = stringOf(info.Title).trim();
    const largest = titleLines(pages[0] ?? []).map(({ text }) => text);
    const bookmarks = await bookmarksOf(pdf, (await pdf.getOutline().catch(() => null)) ?? [], 2);
    const blocks =
      bookmarks.length > 1
        ? byOutline(pages, bookmarks)
        : pages.flatMap((lines, at) =>
            lines.length > 0 ? [heading(2, `Page ${at + 1}`), ...paragraphsOf(lines)] : [],
          );
    return { title: [stated, largest.join(' ')].find((title) => !NO_TITLE.test(title)), blocks };
  } finally {
    await pdf.loadingTask.destroy();
  }
}

async function open(bytes: Uint8Array): Promise<Pdf> {
  if (!Buffer.from(bytes.subarray(0, HEADER_BYTES)).includes('%PDF-'))
    throw new Unreadable('it is damaged, or no PDF: it lacks the PDF header');
  try {
    // A copy, because PDF.js takes over the buffer.
    return await getDocumentProxy(new Uint8Array(bytes), TEXT_ONLY);
  } catch (error) {
    const isEncrypted =
      error instanceof Error && /^PasswordException|encryption/i.test(`${error.name} ${error.message}`);
    throw isEncrypted ? new Unreadable('it is encrypted. Save a copy without a password') : error;
  }
}

/** A damaged or garbled page is left empty, unless no page has text. */
async function pagesOf(pdf: Pdf): Promise<Line[][]> {
  const pages: Line[][] = [];
  let failure: Error | undefined;
  for (let number = 1; number <= pdf.numPages; number++) {
    try {
      const page = await pdf.getPage(number);
      const pieces = (await page.getTextContent()).items.filter((item) => 'str' in item);
      if (isGarbled(pieces.map(({ str }) => str).join('')))
        throw new Unreadable('its fonts do not say which letters they show. Export it again, or run it through OCR');
      pages.push(linesOf(pieces));
      page.cleanup();
    } catch (error) {
      failure ??= error as Error;
      pages.push([]);
    }
  }
  if (pages.some((lines) => lines.some(({ text }) => /\p{L}/u.test(text)))) return pages;
  throw failure ?? new Unreadable('it has no text to extract. If it is scanned, run it through OCR');
}

function isGarbled(text: string): boolean {
  const unmapped = text.match(/[^\P{Cc}\s]|\ufffd/gu)?.length ?? 0;
  return unmapped > text.length * MAX_UNMAPPED_SHARE;
}

/** Entries that lead to no page, such as links to the web, are left out. */
async function bookmarksOf(pdf: Pdf, entries: readonly OutlineEntry[], level: number): Promise<Bookmark[]> {
  const bookmarks: Bookmark[] = [];
  for (const { title, dest, items } of entries) {
    const place = await placeOf(pdf, dest).catch(() => undefined);
    if (place && title.trim()) bookmarks.push({ level, title, ...place });
    bookmarks.push(...(await bookmarksOf(pdf, items as OutlineEntry[], level + 1)));
  }
  return bookmarks;
}

async function placeOf(pdf: Pdf, dest: OutlineEntry['dest']): Promise<Pick<Bookmark, 'page' | 'top'> | undefined> {
  const destination: unknown[] | null = typeof dest === 'string' ? await pdf.getDestination(dest) : dest;
  if (!destination) return undefined;
  const [target, fit, ...numbers] = destination;
  const page = typeof target === 'number' ? target : await pdf.getPageIndex(target as { num: number; gen: number });
  const top = { XYZ: numbers[1], FitH: numbers[0], FitBH: numbers[0], FitR: numbers[3] }[stringOf(fieldsOf(fit).name)];
  return { page, top: typeof top === 'number' ? top : Infinity };
}

function byOutline(pages: readonly Line[][], bookmarks: readonly Bookmark[]): string[] {
  const onPage = new Map<number, Bookmark[]>();
  for (const one of bookmarks) if (!onPage.get(one.page)?.push(one)) onPage.set(one.page, [one]);
  return pages.flatMap((lines, page) => {
    const starts = (onPage.get(page) ?? []).map((bookmark) => ({ bookmark, ...startOf(bookmark, lines) }));
    const blocks: string[] = [];
    let next = 0;
    for (const { bookmark, at, count, text } of starts.sort((a, b) => a.at - b.at)) {
      blocks.push(...paragraphsOf(lines.slice(next, at)), heading(bookmark.level, text));
      next = Math.max(next, at + count);
    }
    return [...blocks, ...paragraphsOf(lines.slice(next))];
  });
}

/** The lines that print the bookmark's title, perhaps after a number. Failing that, the first line below its position. */
function startOf({ title, top }: Bookmark, lines: readonly Line[]): { at: number; count: number; text: string } {
  const letters = (text: string): string => text.toLowerCase().replace(/^[\d. ]+(?=\p{L})|[^\p{L}\p{N}]/gu, '');
  const wanted = letters(title);
  const isBelow = (at: number): boolean => (lines[at]?.y ?? 0) <= top + 1;
  const printed = lines.flatMap((_, at) => {
    for (let count = 1, text = ''; count <= MAX_HEADING_LINES; count++) {
      text = `${text} ${lines[at + count - 1]?.text ?? ''}`.trim();
      if (letters(text) === wanted) return { at, count, text };
      if (!letters(text) || !wanted.startsWith(letters(text))) break;
    }
    return [];
  });
  const below = lines.findIndex((_, at) => isBelow(at));
  const byPosition = { at: below < 0 ? lines.length : below, count: 0, text: title };
  return printed.find(({ at }) => isBelow(at)) ?? printed.at(-1) ?? byPosition;
}
