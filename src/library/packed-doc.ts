/** A doc's facts and outline as bytes: outside the JavaScript heap, and free to load from the cache until someone asks for it. */
import type { Doc, Outline, ParsedDoc, Section } from '../docs/doc';

type PackedSections = [level: number, heading: string, anchor: string, line: number, endLine: number][];
type PackedRest = [
  links: [target: string, text: string, line: number][],
  codeNames: [text: string, line: number, count: number][],
];

/** Three lines of JSON, because most questions want only the first, and a search hit only the first two. */
export function pack({ doc, sections, links, codeNames }: ParsedDoc): Buffer {
  const first: PackedSections = sections.map(({ level, heading, anchor, line, endLine }) => [
    level,
    heading,
    anchor,
    line,
    endLine,
  ]);
  const rest: PackedRest = [
    links.map(({ target, text, line }) => [target, text, line]),
    codeNames.map(({ text, line, count }) => [text, line, count]),
  ];
  return Buffer.from(`${JSON.stringify(doc)}\n${JSON.stringify(first)}\n${JSON.stringify(rest)}`);
}

const LINE_END = 10;

export function unpackDoc(bytes: Buffer): Doc {
  return JSON.parse(bytes.toString('utf8', 0, bytes.indexOf(LINE_END))) as Doc;
}

export function unpackSections(bytes: Buffer): Section[] {
  const start = bytes.indexOf(LINE_END) + 1;
  const packed = JSON.parse(bytes.toString('utf8', start, bytes.indexOf(LINE_END, start))) as PackedSections;
  return packed.map(([level, heading, anchor, line, endLine]) => ({ level, heading, anchor, line, endLine }));
}

export function unpackOutline(bytes: Buffer): Outline {
  const [links, codeNames] = JSON.parse(bytes.toString('utf8', bytes.lastIndexOf(LINE_END))) as PackedRest;
  return {
    sections: unpackSections(bytes),
    links: links.map(([target, text, line]) => ({ target, text, line })),
    codeNames: codeNames.map(([text, line, count]) => ({ text, line, count })),
  };
}
