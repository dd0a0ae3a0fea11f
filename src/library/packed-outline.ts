/** An outline as bytes: outside the JavaScript heap, and free to load from the cache until someone asks for it. */
import type { Outline, Section } from '../docs/doc';

type PackedSections = [level: number, heading: string, anchor: string, line: number, endLine: number][];
type PackedRest = [
  links: [target: string, text: string, line: number][],
  codeNames: [text: string, line: number, count: number][],
];

/** Two lines of JSON, because every search hit wants the sections and nothing else. */
export function packOutline({ sections, links, codeNames }: Outline): Buffer {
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
  return Buffer.from(`${JSON.stringify(first)}\n${JSON.stringify(rest)}`);
}

export function unpackSections(bytes: Buffer): Section[] {
  const packed = JSON.parse(bytes.toString('utf8', 0, bytes.indexOf('\n'))) as PackedSections;
  return packed.map(([level, heading, anchor, line, endLine]) => ({ level, heading, anchor, line, endLine }));
}

export function unpackOutline(bytes: Buffer): Outline {
  const [links, codeNames] = JSON.parse(bytes.toString('utf8', bytes.indexOf('\n'))) as PackedRest;
  return {
    sections: unpackSections(bytes),
    links: links.map(([target, text, line]) => ({ target, text, line })),
    codeNames: codeNames.map(([text, line, count]) => ({ text, line, count })),
  };
}
