/** Writes transcripts. Every character of every doc passes through here, so a known word makes no string. */
import type { ParsedDoc } from '../../docs/doc';
import { formatOf } from '../../docs/formats';
import { TokenCache } from './token-cache';
import { tokensOf, wordsOf } from '../analysis/tokenizer';
import { CODE_LINE, entryOf, HEADING, LABELS, LINE, TITLE } from './forward-index';
import type { Vocabulary } from './vocabulary';

/** In bytes. A longer run is a sentence of unspaced script, or encoded data, and will not come again. */
const MAX_REMEMBERED_LENGTH = 80;
/** Free places before each run. One that gives more entries is not remembered. */
const RUN_ROOM = 256;
const EXTENSION = /\.\w{1,8}$/;

/** A run is a stretch of text that no token crosses. By byte of UTF-8: whether it may end one, or only join. */
const LINE_END = 0;
const OUTSIDE = 1;
const JOINS = 2;
const ENDS = 3;
const ROLES = Uint8Array.from({ length: 0x100 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (character === '\n') return LINE_END;
  return /[a-z\d+#\x80-\xff]/i.test(character) ? ENDS : /[._\\-]/.test(character) ? JOINS : OUTSIDE;
});
/** After the text, for the last line's end and for `TokenCache`. */
const SPARE_BYTES = 8;

/** By line number: 1 for the lines of examples, from the fence or directive that opens each. */
function codeLinesOf({ doc, examples }: ParsedDoc): Uint8Array {
  // In reStructuredText a blank line follows the directive.
  const opening = formatOf(doc.path) === 'rst' ? 2 : 1;
  const ends = examples.map(({ line, code }) => {
    let end = line + opening + 1;
    for (let at = code.indexOf('\n'); at >= 0; at = code.indexOf('\n', at + 1)) end++;
    return end;
  });
  const isCode = new Uint8Array(ends.at(-1) ?? 0);
  examples.forEach(({ line }, at) => isCode.fill(1, line, ends[at]));
  return isCode;
}

export class ForwardIndexBuilder {
  private readonly memory = new TokenCache();
  private entries = new Uint32Array(RUN_ROOM);
  private length = 0;
  /** The doc in hand: its names and then its text, each line with its end. */
  private bytes = Buffer.alloc(0);
  private view = new DataView(this.bytes.buffer);

  constructor(private readonly vocabulary: Vocabulary) {}

  /** The result is overwritten by the next call. */
  transcribe(parsed: ParsedDoc): Uint32Array {
    const { doc, sections, text } = parsed;
    const labels = [doc.path.replace(EXTENSION, ''), doc.id ?? '', ...doc.tags].join(' ');
    const names = [doc.title, labels, '', ...sections.map(({ heading }) => heading)];
    const [textStart, textEnd] = this.take(names.map((name) => `${name.replaceAll('\n', ' ')}\n`).join(''), text);
    let name = 0;
    for (const mark of [TITLE, LABELS, HEADING]) name = this.writeLine(mark, name);

    const isCode = codeLinesOf(parsed);
    for (let line = 1, start = textStart, next = 0; start <= textEnd; line++) {
      for (; next < sections.length && sections[next]!.line === line; next++) {
        name = this.writeLine(HEADING, name);
        // The heading's own line would only repeat it, unless the heading was cut short.
        const { heading } = sections[next]!;
        if (heading !== '' && !heading.endsWith('…')) start = this.bytes.indexOf('\n', start);
      }
      start = this.writeLine(line < isCode.length && isCode[line] ? CODE_LINE : LINE, start);
    }
    return this.entries.subarray(0, this.length);
  }

  /** Gives the place of the text. */
  private take(names: string, text: string): [start: number, end: number] {
    const most = (names.length + text.length) * 3 + SPARE_BYTES;
    if (this.bytes.length < most) {
      this.bytes = Buffer.allocUnsafeSlow(most);
      this.view = new DataView(this.bytes.buffer);
    }
    const start = this.bytes.write(names);
    const end = start + this.bytes.write(text, start);
    this.bytes.write('\n', end);
    this.length = 0;
    return [start, end];
  }

  /** Gives the start of the next line. */
  private writeLine(mark: number, from: number): number {
    const { bytes, view, memory } = this;
    // A bundle's constants are variables, which a loop would load again and again.
    const roles = ROLES;
    const joins = JOINS | 0;
    this.reserve(1);
    this.entries[this.length++] = mark;
    for (let at = from; ; at++) {
      const start = at;
      while (roles[bytes[at]!]! >= joins) at++;
      let end = at;
      while (end > start && roles[bytes[end - 1]!] === joins) end--;
      if (end > start) {
        this.reserve(RUN_ROOM);
        const count = memory.recall(view, start, end, this.entries, this.length);
        if (count < 0) this.learn(start, end);
        else this.length += count;
      }
      if (roles[bytes[at]!] === LINE_END) return at + 1;
    }
  }

  private learn(start: number, end: number): void {
    const entries: number[] = [];
    for (const token of tokensOf(this.bytes.toString('utf8', start, end))) {
      const { parts, wholes } = wordsOf(token);
      for (const word of wholes) entries.push(entryOf(this.vocabulary.add(word), true));
      for (const word of parts) entries.push(entryOf(this.vocabulary.add(word), false));
    }
    this.reserve(entries.length);
    for (const entry of entries) this.entries[this.length++] = entry;
    const isShort = end - start <= MAX_REMEMBERED_LENGTH && entries.length <= RUN_ROOM;
    if (isShort) this.memory.remember(this.view, start, end, entries);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.entries.length) return;
    const grown = new Uint32Array((this.length + count) * 2);
    grown.set(this.entries);
    this.entries = grown;
  }
}
