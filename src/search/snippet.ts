/** One line of a doc around the words that matched. */
import { isUnspaced, tokensOf, wordsOf } from './terms';
import type { Topic } from './topic';

/** In bytes, which follow what a model pays. Five hits with their paths and titles then stay under 2 KB. */
const SNIPPET_BYTES = 180;
/** In characters: what is shown before the first match, where the line's start lies further back. */
const LEAD_IN = 40;
/** White space and control characters, but for a lone space. */
// eslint-disable-next-line no-control-regex
const GAPS = /[\s\0-\x1f\x7f-\x9f]{2,}|[^\S ]|[\0-\x1f\x7f-\x9f]/g;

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

  of(line: string): Snippet {
    const text = line.replace(GAPS, ' ').trim();
    const matches = this.matchesIn(text);
    const start = Buffer.byteLength(text) <= SNIPPET_BYTES ? 0 : sentenceStart(text, this.bestStart(text, matches));
    const end = start + fitting(text.slice(start));
    const before = start > 0 ? '…' : '';
    const after = end < text.length ? '…' : '';
    const shown = matches.filter((match) => match.start >= start && match.start < end);
    const shift = before.length - start;
    return {
      snippet: `${before}${text.slice(start, end)}${after}`,
      matches: joined(shown.map((match) => [match.start + shift, Math.min(match.end, end) + shift])),
    };
  }

  /** The first match of the stretch that holds most of the query. */
  private bestStart(text: string, matches: readonly Match[]): number {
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
    let next = 0;
    for (const token of tokensOf(text)) {
      const index = text.indexOf(token, next);
      next = index + token.length;
      if (!isUnspaced(token)) {
        for (const concept of this.conceptsOf(token))
          matches.push({ start: index, end: index + token.length, concept });
        continue;
      }
      const isFolded = token === token.normalize('NFKC');
      const conceptOf = (piece: string): number | undefined =>
        this.topic.conceptOf(isFolded ? piece : piece.normalize('NFKC'));
      let [start, previous] = [index, ''];
      for (const character of token) {
        const end = start + character.length;
        const pair = previous ? conceptOf(previous + character) : undefined;
        if (pair !== undefined) matches.push({ start: start - previous.length, end, concept: pair });
        const concept = conceptOf(character);
        if (concept !== undefined) matches.push({ start, end, concept });
        start = end;
        previous = character;
      }
    }
    return matches;
  }

  private conceptsOf(token: string): number[] {
    let concepts = this.known.get(token);
    if (!concepts) {
      const { parts, wholes } = wordsOf(token);
      concepts = [];
      for (const word of wholes.length > 0 ? [...parts, ...wholes] : parts) {
        const concept = this.topic.conceptOf(word);
        if (concept !== undefined) concepts.push(concept);
      }
      this.known.set(token, concepts);
    }
    return concepts;
  }
}

/** A good place to start, shortly before `at`: the text's start, a sentence's, a word's, or `at` itself. */
function sentenceStart(text: string, at: number): number {
  const from = at - (isUnspaced(text.charAt(at)) ? Math.floor(LEAD_IN / 3) : LEAD_IN);
  if (from <= 0) return 0;
  const before = text.slice(from, at);
  const skipped = /^.*(?:[.!?|] |[。！？，、])/s.exec(before) ?? /^\S*\s/.exec(before);
  return skipped ? from + skipped[0].length : at;
}

let graphemes: Intl.Segmenter | undefined;
const encoder = new TextEncoder();
const room = new Uint8Array(SNIPPET_BYTES);

/** How much of the text fits, cut at a word where there is one near, and never inside a character. */
function fitting(text: string): number {
  const { read } = encoder.encodeInto(text, room);
  if (read === text.length) return read;
  const space = text.lastIndexOf(' ', read);
  if (space > read * 0.7) return space;
  if (text.charCodeAt(read) < 0x300 || isUnspaced(text.charAt(read))) return read;
  graphemes ??= new Intl.Segmenter();
  // An emoji or an accented letter may be several code points.
  return graphemes.segment(text.slice(0, read + 2)).containing(read)?.index || read;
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
