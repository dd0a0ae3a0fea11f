/** Writes transcripts. Every character of every doc passes through here, so a known word makes no string. */
import type { ParsedDoc } from '../docs/doc';
import { integers } from './column';
import { EMPTY_HASH, hashed, StringTable } from './string-table';
import { tokensOf, wordsOf } from './terms';
import { CODE_LINE, entryOf, HEADING, LABELS, LINE, TITLE } from './transcript';
import type { Vocabulary } from './vocabulary';

/** About 15 MB. Then it starts afresh, and the common runs are soon back. */
const REMEMBERED_RUNS = 200_000;
/** A longer run is a sentence of unspaced script, or encoded data, and will not come again. */
const MAX_REMEMBERED_LENGTH = 80;
const EXTENSION = /\.\w{1,8}$/;

/** A run is a stretch of text that no token crosses. By ASCII code: whether a character may end one, or only join. */
const OUTSIDE = 0;
const JOINS = 1;
const ENDS = 2;
const ROLES = Uint8Array.from({ length: 0x80 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /[a-z\d+#]/i.test(character) ? ENDS : /[._\\-]/.test(character) ? JOINS : OUTSIDE;
});

/** By line number: 1 for the lines of examples. */
function codeLinesOf({ examples }: ParsedDoc): Uint8Array {
  const ends = examples.map(({ line, code }) => {
    let end = line + 2;
    for (let at = code.indexOf('\n'); at >= 0; at = code.indexOf('\n', at + 1)) end++;
    return end;
  });
  const isCode = new Uint8Array(ends.at(-1) ?? 0);
  examples.forEach(({ line }, at) => isCode.fill(1, line, ends[at]));
  return isCode;
}

export class Transcriber {
  private runs = new StringTable();
  /** Run `id` stands for the entries from `bounds[id]` to `bounds[id + 1]`. */
  private readonly known = { entries: integers(), bounds: integers() };
  private readonly written = integers();

  constructor(private readonly vocabulary: Vocabulary) {}

  /** The result is overwritten by the next call. */
  transcribe(parsed: ParsedDoc): Uint32Array {
    const { doc, sections, text } = parsed;
    if (this.runs.size > REMEMBERED_RUNS) {
      this.runs = new StringTable();
      this.known.entries.length = 0;
    }
    this.written.length = 0;
    const write = (mark: number, words: string): void => this.write(mark, words, 0, words.length);
    write(TITLE, doc.title);
    write(LABELS, [doc.path.replace(EXTENSION, ''), doc.id ?? '', ...doc.tags].join(' '));
    write(HEADING, '');

    const isCode = codeLinesOf(parsed);
    for (let line = 1, start = 0, next = 0; start <= text.length; line++) {
      const found = text.indexOf('\n', start);
      const end = found < 0 ? text.length : found;
      let heading = '';
      while (next < sections.length && sections[next]!.line === line) write(HEADING, (heading = sections[next++]!.heading));
      // The heading's own line would only repeat it, unless the heading was cut short.
      const repeats = heading !== '' && !heading.endsWith('…');
      this.write(line < isCode.length && isCode[line] ? CODE_LINE : LINE, text, repeats ? end : start, end);
      start = end + 1;
    }
    return this.written.values.subarray(0, this.written.length);
  }

  private write(mark: number, text: string, from: number, to: number): void {
    this.written.push(mark);
    for (let at = from; at < to; at++) {
      const start = at;
      let end = at;
      let hash = EMPTY_HASH;
      let hashAtEnd = hash;
      for (; at < to; at++) {
        const code = text.charCodeAt(at);
        const role = code < 0x80 ? ROLES[code] : ENDS;
        if (role === OUTSIDE) break;
        hash = hashed(hash, code);
        if (role === JOINS) continue;
        end = at + 1;
        hashAtEnd = hash;
      }
      if (end === start) continue;
      const run = this.runs.find(text, start, end, hashAtEnd);
      if (run < 0) this.learn(text.slice(start, end));
      else this.repeat(run);
    }
  }

  private repeat(run: number): void {
    const { entries, bounds } = this.known;
    const end = bounds.get(run + 1);
    for (let at = bounds.get(run); at < end; at++) this.written.push(entries.get(at));
  }

  private learn(run: string): void {
    const { written, vocabulary } = this;
    const start = written.length;
    for (const token of tokensOf(run)) {
      const { parts, wholes } = wordsOf(token);
      for (const word of wholes) written.push(entryOf(vocabulary.add(word), true));
      for (const word of parts) written.push(entryOf(vocabulary.add(word), false));
    }
    if (run.length > MAX_REMEMBERED_LENGTH) return;
    const { entries, bounds } = this.known;
    for (let at = start; at < written.length; at++) entries.push(written.get(at));
    bounds.set(this.runs.add(run) + 1, entries.length);
  }
}
