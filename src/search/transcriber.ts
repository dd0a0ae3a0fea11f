/** Writes transcripts. Every character of every doc passes through here, so a known word makes no string. */
import type { ParsedDoc } from '../docs/doc';
import { formatOf } from '../docs/formats';
import { RunMemory } from './run-memory';
import { tokensOf, wordsOf } from './terms';
import { CODE_LINE, entryOf, HEADING, LABELS, LINE, TITLE } from './transcript';
import type { Vocabulary } from './vocabulary';

/** A longer run is a sentence of unspaced script, or encoded data, and will not come again. */
const MAX_REMEMBERED_LENGTH = 80;
/** Free places before each run. One that gives more entries is not remembered. */
const RUN_ROOM = 256;
/** Knuth's multiplier. */
const HASH_FACTOR = 0x9e3779b1 | 0;
const IS_BIG_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 0;
const EXTENSION = /\.\w{1,8}$/;

/** A run is a stretch of text that no token crosses. By ASCII code: whether a character may end one, or only join. */
const OUTSIDE = 0;
const JOINS = 1;
const ENDS = 2;
const ROLES = Uint8Array.from({ length: 0x80 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /[a-z\d+#]/i.test(character) ? ENDS : /[._\\-]/.test(character) ? JOINS : OUTSIDE;
});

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

export class Transcriber {
  private readonly memory = new RunMemory();
  private entries = new Uint32Array(RUN_ROOM);
  private length = 0;
  /** The text in hand, and its UTF-16 units, which are faster to read. */
  private text = '';
  private codes = new Uint16Array();
  private codeBytes = Buffer.alloc(0);

  constructor(private readonly vocabulary: Vocabulary) {}

  /** The result is overwritten by the next call. */
  transcribe(parsed: ParsedDoc): Uint32Array {
    const { doc, sections, text } = parsed;
    const labels = [doc.path.replace(EXTENSION, ''), doc.id ?? '', ...doc.tags].join(' ');
    const names = [doc.title, labels, '', ...sections.map(({ heading }) => heading)];
    // The names follow the text, and are taken from there in turn.
    this.take(text + names.join(''));
    let [name, nameStart] = [0, text.length];
    const writeName = (mark: number): void => this.write(mark, nameStart, (nameStart += names[name++]!.length));
    [TITLE, LABELS, HEADING].forEach(writeName);

    const isCode = codeLinesOf(parsed);
    for (let line = 1, start = 0, next = 0; start <= text.length; line++) {
      const found = text.indexOf('\n', start);
      const end = found < 0 ? text.length : found;
      for (; next < sections.length && sections[next]!.line === line; next++) {
        writeName(HEADING);
        // The heading's own line would only repeat it, unless the heading was cut short.
        const { heading } = sections[next]!;
        if (heading !== '' && !heading.endsWith('…')) start = end;
      }
      this.write(line < isCode.length && isCode[line] ? CODE_LINE : LINE, start, end);
      start = end + 1;
    }
    this.text = '';
    return this.entries.subarray(0, this.length);
  }

  private take(text: string): void {
    if (this.codes.length < text.length) {
      this.codes = new Uint16Array(text.length * 2);
      this.codeBytes = Buffer.from(this.codes.buffer);
    }
    const written = this.codeBytes.write(text, 'utf16le');
    if (IS_BIG_ENDIAN) this.codeBytes.subarray(0, written).swap16();
    this.text = text;
    this.length = 0;
  }

  private write(mark: number, from: number, to: number): void {
    const { codes, memory } = this;
    this.reserve(1);
    this.entries[this.length++] = mark;
    for (let at = from; at < to; at++) {
      const start = at;
      let end = at;
      let hash = 0;
      let hashAtEnd = 0;
      for (; at < to; at++) {
        const code = codes[at]!;
        const role = code < 0x80 ? ROLES[code] : ENDS;
        if (role === OUTSIDE) break;
        hash = Math.imul(hash + code, HASH_FACTOR);
        if (role === JOINS) continue;
        end = at + 1;
        hashAtEnd = hash;
      }
      if (end === start) continue;
      // The product's high bits are the well-mixed ones.
      hash = hashAtEnd >>> 8;
      this.reserve(RUN_ROOM);
      const count = memory.recall(codes, start, end - start, hash, this.entries, this.length);
      if (count < 0) this.learn(this.text.slice(start, end), hash);
      else this.length += count;
    }
  }

  private learn(run: string, hash: number): void {
    const entries: number[] = [];
    for (const token of tokensOf(run)) {
      const { parts, wholes } = wordsOf(token);
      for (const word of wholes) entries.push(entryOf(this.vocabulary.add(word), true));
      for (const word of parts) entries.push(entryOf(this.vocabulary.add(word), false));
    }
    this.reserve(entries.length);
    for (const entry of entries) this.entries[this.length++] = entry;
    if (run.length <= MAX_REMEMBERED_LENGTH && entries.length <= RUN_ROOM) this.memory.remember(run, hash, entries);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.entries.length) return;
    const grown = new Uint32Array((this.length + count) * 2);
    grown.set(this.entries);
    this.entries = grown;
  }
}
