/** One line of a doc around the words that matched. */
import { head } from '../docs/text';
import { isUnspaced, termOf, tokensAt, wordsOf } from './terms';
import type { Topic } from './topic';

/** In bytes, which follow what a model pays. Five hits with their paths and titles then stay under 2 KB. */
const SNIPPET_BYTES = 180;
/** In characters: what is shown before the first match, where the line's start lies further back. */
const LEAD_IN = 40;
/** Markup may be longer than the words that it leaves. */
const MARKED_UP_LENGTH = 600;
/** Of a longer line, the start serves. */
const MAX_LINE_LENGTH = 50_000;
const BLOCK_MARKER = /^(?:[\s>]|[-+*]\s|#{1,6}\s|\d{1,3}[.)]\s)+/;
/** A line that continues no sentence: blank, or a new item, row, heading, fence, rule or tag. */
const NEW_BLOCK = /^\s*(?:$|[-+*]\s|\d{1,3}[.)]\s|[#|<]|```|~~~|[-=:.]{2})/;
const WORDY = /\p{L}.*\p{L}/u;
const NOT_PROSE = /^\s*(?:[#<=:{]|!\[|\[!\[|```|~~~|\.\. |import\s)/;

export type Span = readonly [number, number];

export interface Snippet {
  readonly snippet: string;
  readonly matches: Span[];
}

interface Match {
  readonly start: number;
  readonly end: number;
  readonly concept: number;
}

export class Snippets {
  /** By token: its concepts. */
  private readonly known = new Map<string, number[]>();

  constructor(private readonly topic: Topic) {}

  /** `plain` takes the markup off. */
  of(marked: string, plain: (text: string) => string): Snippet {
    const source = head(marked, MAX_LINE_LENGTH);
    // Taking markup off is slow, so of a long line only the promising part is cleaned.
    const from =
      source.length > MARKED_UP_LENGTH ? sentenceStart(source, this.bestStart(source), MARKED_UP_LENGTH / 3) : 0;
    const part = head(source.slice(from), MARKED_UP_LENGTH);
    const text = plain(part)
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim();

    const matches = this.matchesIn(text);
    const start =
      Buffer.byteLength(text) <= SNIPPET_BYTES ? 0 : sentenceStart(text, this.bestStart(text, matches), LEAD_IN);
    const end = start + fitting(text.slice(start));
    const before = from + start > 0 ? '…' : '';
    const after = end < text.length || from + part.length < marked.length ? '…' : '';
    const shown = matches.filter((match) => match.start >= start && match.start < end);
    const shift = before.length - start;
    return {
      snippet: `${before}${text.slice(start, end)}${after}`,
      matches: joined(shown.map((match) => [match.start + shift, Math.min(match.end, end) + shift])),
    };
  }

  /** The first match of the stretch that holds most of the query. */
  private bestStart(text: string, matches = this.matchesIn(text)): number {
    let best = { start: 0, share: 0 };
    matches.forEach(({ start }, first) => {
      const reach = start + (SNIPPET_BYTES - LEAD_IN) / (isUnspaced(text.charAt(start)) ? 3 : 1);
      const concepts = new Set<number>();
      for (let at = first; at < matches.length && matches[at]!.start < reach; at++) concepts.add(matches[at]!.concept);
      const share = this.topic.shareOf(concepts);
      if (share > best.share + Number.EPSILON) best = { start, share };
    });
    return best.start;
  }

  private matchesIn(text: string): Match[] {
    const matches: Match[] = [];
    for (const { 0: token, index } of tokensAt(text)) {
      if (!isUnspaced(token)) {
        for (const concept of this.conceptsOf(token))
          matches.push({ start: index, end: index + token.length, concept });
        continue;
      }
      const characters = [...token];
      let start = index;
      characters.forEach((character, at) => {
        for (const piece of [character, character + (characters[at + 1] ?? '')]) {
          const concept = this.topic.conceptOf(piece.normalize('NFKC'));
          if (concept !== undefined) matches.push({ start, end: start + piece.length, concept });
        }
        start += character.length;
      });
    }
    return matches;
  }

  private conceptsOf(token: string): number[] {
    let concepts = this.known.get(token);
    if (!concepts) {
      const { parts, wholes } = wordsOf(token);
      concepts = [...parts, ...wholes].flatMap((word) => this.topic.conceptOf(termOf(word)) ?? []);
      this.known.set(token, concepts);
    }
    return concepts;
  }
}

/** A good place to start, at most `reach` before `at`: the text's start, a sentence's, a word's, or `at` itself. */
function sentenceStart(text: string, at: number, reach: number): number {
  const from = at - (isUnspaced(text.charAt(at)) ? Math.floor(reach / 3) : reach);
  if (from <= 0) return 0;
  const before = text.slice(from, at);
  const skipped = /^.*(?:[.!?|] |[。！？，、])/s.exec(before) ?? /^\S*\s/.exec(before);
  return skipped ? from + skipped[0].length : at;
}

const encoder = new TextEncoder();
const room = new Uint8Array(SNIPPET_BYTES);

/** How much of the text fits, cut at a word where there is one near, and never inside a character. */
function fitting(text: string): number {
  const { read } = encoder.encodeInto(text, room);
  if (read === text.length) return read;
  const space = text.lastIndexOf(' ', read);
  if (space > read * 0.7) return space;
  // An emoji or an accented letter may be several code points.
  return (
    read -
    (/.?(?:[\p{M}\p{Emoji_Modifier}\u200d]\p{Extended_Pictographic}?)*$/u.exec(text.slice(0, read))?.[0].length ?? 0)
  );
}

function joined(spans: readonly Span[]): Span[] {
  const result: [number, number][] = [];
  for (const [start, end] of spans) {
    const last = result.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else result.push([start, end]);
  }
  return result;
}

/** Lines from the 1-based `first` on, without splitting the whole text. */
export function linesFrom(text: string, first: number, count: number): string[] {
  const lines: string[] = [];
  for (let line = 1, start = 0; start <= text.length && lines.length < count; line++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    if (line >= first) lines.push(text.slice(start, end));
    start = end + 1;
  }
  return lines;
}

/** The first line, with those that continue its paragraph, and without its bullet or its table's outer bars. */
export function paragraphOf([first = '', ...rest]: readonly string[]): string {
  const end = rest.findIndex((line) => NEW_BLOCK.test(line));
  const lines = [first, ...rest.slice(0, end < 0 ? undefined : end)];
  return lines
    .map((line) =>
      head(line, MAX_LINE_LENGTH)
        .replace(BLOCK_MARKER, '')
        .trim()
        .replace(/^\||\|$/g, ''),
    )
    .join(' ');
}

export function isProse(line: string): boolean {
  const start = head(line, MARKED_UP_LENGTH);
  return !NOT_PROSE.test(start) && WORDY.test(start);
}
