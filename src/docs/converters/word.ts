/** Word's .docx, through mammoth: headings, paragraphs, lists, tables and footnotes, with tracked changes accepted. */
import mammoth from 'mammoth';
import { type Converted, escaped, fenced, heading, table, Unreadable } from './markdown-writer';
import { readPackage } from './word-package';

/** A node of mammoth's document tree, for which it has no types. */
interface Element {
  readonly type: string;
  readonly children?: readonly Element[];
  readonly value?: string;
  readonly styleId?: string | null;
  readonly styleName?: string | null;
  readonly numbering?: { readonly level: string; readonly isOrdered: boolean } | null;
  readonly isBold?: boolean;
  readonly checked?: boolean;
  readonly href?: string;
  readonly colSpan?: number;
}

interface Document extends Element {
  readonly notes: { resolve(reference: Element): { readonly body: readonly Element[] } | null };
}

const CONTENTS_STYLE = /^(?:toc|contents) (?:\d|heading)$/i;
const CODE_STYLE = /^(?:source code|code(?: block)?|html preformatted|preformatted text)$/i;
/** Word's own limit. */
const MAX_COLUMNS = 63;
/** A longer bold paragraph is emphasis, not a heading. */
const MAX_BOLD_HEADING_LENGTH = 80;

export async function convertWord(bytes: Uint8Array): Promise<Converted> {
  const { title, outlineLevels } = readPackage(bytes);
  let blocks: string[] = [];
  await mammoth.convertToHtml(
    { buffer: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength) },
    {
      externalFileAccess: false,
      includeEmbeddedStyleMap: false,
      // Only the tree is wanted. Handing back an empty one spares mammoth the HTML and the pictures.
      transformDocument(document: Document): Document {
        blocks = new WordWriter(document, outlineLevels).blocks();
        return { ...document, children: [] };
      },
    },
  );
  if (!blocks.some(Boolean)) throw new Unreadable('it has no text to extract. If it is scanned, run it through OCR');
  return { title: blocks.some((block) => block.startsWith('# ')) ? undefined : title, blocks };
}

class WordWriter {
  private readonly hasHeadingStyles: boolean;
  /** The last number of the open list at each level. */
  private counters: number[] = [];

  constructor(
    private readonly document: Document,
    private readonly outlineLevels: ReadonlyMap<string, number>,
  ) {
    this.hasHeadingStyles = (document.children ?? []).some((element) => this.styleLevel(element) !== undefined);
  }

  blocks(): string[] {
    const elements = (this.document.children ?? []).filter(({ styleName }) => !CONTENTS_STYLE.test(styleName ?? ''));
    const levels = elements.map((element) => this.levelOf(element));
    const headings = levels.filter((level) => level !== undefined);
    // A single top heading at the start is the doc's title. Otherwise the first level is kept for the Title style.
    const shift = headings[0] === 1 && headings.lastIndexOf(1) === 0 && !headings.includes(0) ? 0 : 1;
    const runs: { kind: 'code' | 'list' | 'other'; lines: string[] }[] = [];
    elements.forEach((element, at) => {
      const [level, last] = [levels[at], runs.at(-1)];
      const isCode = CODE_STYLE.test(element.styleName ?? '');
      const kind = level !== undefined ? 'other' : isCode ? 'code' : element.numbering ? 'list' : 'other';
      if (level !== undefined) this.counters = [];
      const text = level === undefined ? this.blockOf(element, isCode) : heading(level + shift, this.textOf(element));
      if (kind !== 'other' && last?.kind === kind) last.lines.push(text);
      else runs.push({ kind, lines: [text] });
    });
    return runs.map(({ kind, lines }) => (kind === 'code' ? fenced('', lines.join('\n')) : lines.join('\n')));
  }

  /** 0 for the Title style. In a doc without heading styles, short bold paragraphs serve as headings. */
  private levelOf(element: Element): number | undefined {
    const text = element.type === 'paragraph' ? this.textOf(element).trim() : '';
    if (!text) return undefined;
    if (/^title$/i.test(element.styleName ?? '')) return 0;
    if (this.hasHeadingStyles) return this.styleLevel(element);
    const isBold = element.children?.every((run) => run.isBold || !this.textOf(run).trim());
    return isBold && text.length <= MAX_BOLD_HEADING_LENGTH && !/[.,;]$/.test(text) ? 1 : undefined;
  }

  private styleLevel({ styleId, styleName }: Element): number | undefined {
    const named = /^heading ?([1-9])$/i.exec(styleName ?? styleId ?? '')?.[1];
    return named ? Number(named) : this.outlineLevels.get(styleId ?? '');
  }

  private blockOf(element: Element, isCode: boolean): string {
    if (isCode) return this.textOf(element);
    if (element.type === 'table') return this.tableOf(element);
    const lines = this.textOf(element).split('\n');
    const text = escaped(
      lines
        .map((line) => line.replace(/\s+/g, ' ').trim())
        .filter(Boolean)
        .join('\n'),
    );
    if (!element.numbering || !text) return text;
    const depth = Math.min(Number(element.numbering.level) || 0, this.counters.length);
    const number = (this.counters[depth] ?? 0) + 1;
    this.counters = [...this.counters.slice(0, depth), element.numbering.isOrdered ? number : 0];
    return `${'    '.repeat(depth)}${element.numbering.isOrdered ? `${number}.` : '-'} ${text.replaceAll('\n', ' ')}`;
  }

  private tableOf({ children: rows = [] }: Element): string {
    const cellsOf = ({ children: cells = [] }: Element): string[] =>
      cells.flatMap((cell) => {
        const spanned = Math.min(Math.max((cell.colSpan || 1) - 1, 0), MAX_COLUMNS);
        return [escaped(this.textOf(cell)), ...Array<string>(spanned).fill('')];
      });
    const filled = rows.map(cellsOf).filter((cells) => cells.some((cell) => cell.trim()));
    return filled.length > 0 ? table(filled) : '';
  }

  /** A footnote stands in brackets where it is referred to, so that it stays in its section. */
  private textOf(element: Element, inNote = false): string {
    const { type, value = '', children = [], href } = element;
    if (type === 'text') return value;
    if (type === 'tab' || type === 'break') return type === 'tab' ? '\t' : '\n';
    if (type === 'checkbox') return element.checked ? '[x]' : '[ ]';
    if (type === 'noteReference') {
      const body = inNote ? [] : (this.document.notes.resolve(element)?.body ?? []);
      return ` [${body.map((paragraph) => this.textOf(paragraph, true).trim()).join(' ')}]`;
    }
    const isInline = type === 'paragraph' || type === 'run' || type === 'hyperlink';
    const text = children.map((child) => this.textOf(child, inNote)).join(isInline ? '' : ' ');
    return href && !href.includes(text.trim()) ? `${text} (${href})` : text;
  }
}
