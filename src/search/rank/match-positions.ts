/** Reads a doc's transcript for the places of a query's concepts. Much of a query's time goes here. */
import { LARGE, UNIT_BITS } from '../index/storage/number-lists';
import { CONCEPT, LINE_NUMBER, MARK, type Passage, POSITION, STRIDE } from './passage';
import { entryOf, FIRST_CONTENT_ENTRY, FIRST_ENTRY, LINE } from '../index/forward-index';

/** Holds the occurrences of a usual query. */
const FOUND_ROOM = 1 << 16;

/** An entry's role: its lowest bit says whether it takes a place, and the bits above that whether it needs a look. */
const TAKES_PLACE = 1;
const IS_MARK = 2;
const FIRST_CONCEPT = 4;

export interface Reading {
  readonly title: Passage;
  readonly labels: Passage;
  /** The front matter, and then each section. */
  readonly passages: readonly Passage[];
}

/** The roles of entries below a limit, while no concept is looked for. */
function plainRoles(limit: number): Uint8Array {
  const roles = Buffer.alloc(limit, Uint8Array.of(TAKES_PLACE, 0));
  return new Uint8Array(roles.buffer, roles.byteOffset, limit)
    .fill(0, 0, FIRST_CONTENT_ENTRY)
    .fill(IS_MARK, 0, FIRST_ENTRY);
}

/** One serves query after query, because fresh memory costs more than the reading does. */
export class Reader {
  /** By entry. */
  private roles: Uint8Array = new Uint8Array();
  private wanted: ReadonlyMap<number, number> = new Map();
  private readonly room = new Int32Array(FOUND_ROOM);
  private found = this.room;
  private filled = 0;

  /** Takes concepts by word, and the number of all words. This ends the life of the earlier readings. */
  lookFor(wanted: ReadonlyMap<number, number>, wordCount: number): void {
    if (this.roles.length < entryOf(wordCount, false)) this.roles = plainRoles(entryOf(wordCount * 2, false));
    this.wanted.forEach((_, word) => this.cast(word, 0));
    wanted.forEach((concept, word) => this.cast(word, FIRST_CONCEPT + concept * 2));
    this.wanted = wanted;
    this.found = this.room;
    this.filled = 0;
  }

  /** Takes a transcript as `NumberLists` holds it, for decoding it first would add half to the time. */
  read(units: Uint16Array): Reading {
    const { roles, found, filled } = this;
    // A bundle's constants are variables, which a loop would load again and again.
    const large = LARGE | 0;
    const takesPlace = TAKES_PLACE | 0;
    const passages: Passage[] = [];
    let passage: Passage = { length: 0, concepts: 0, found, start: filled, end: filled };
    let end = filled;
    let mark = 0;
    let line = 0;
    let position = 0;
    let firstPosition = 0;

    for (let at = 0; at < units.length; at++) {
      let entry = units[at]!;
      if (entry >= large) entry = ((entry - large) << UNIT_BITS) | units[++at]!;
      const role = roles[entry]!;
      if (role <= takesPlace) {
        position += role;
      } else if (role !== IS_MARK) {
        if (end === found.length) return this.readWithMoreRoom(units);
        const concept = (role - FIRST_CONCEPT) >> 1;
        found[end + CONCEPT] = concept;
        found[end + POSITION] = position;
        found[end + MARK] = mark;
        found[end + LINE_NUMBER] = line;
        passage.concepts |= 1 << concept;
        passage.end = end += STRIDE;
        position += role & takesPlace;
      } else if ((mark = entry) >= LINE) {
        line++;
      } else {
        passage.length = position - firstPosition;
        firstPosition = position;
        passages.push((passage = { length: 0, concepts: 0, found, start: end, end }));
      }
    }
    passage.length = position - firstPosition;
    this.filled = end;
    return { title: passages[0]!, labels: passages[1]!, passages: passages.slice(2) };
  }

  private cast(word: number, role: number): void {
    const part = entryOf(word, false);
    this.roles[part] = role | (this.roles[part]! & TAKES_PLACE);
    this.roles[entryOf(word, true)] = role;
  }

  private readWithMoreRoom(units: Uint16Array): Reading {
    this.found = new Int32Array(Math.max(FOUND_ROOM, units.length * STRIDE));
    this.filled = 0;
    return this.read(units);
  }
}
