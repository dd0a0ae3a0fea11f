/** An outline as bytes: outside the JavaScript heap, and free to load from the cache until someone asks for it. */
import type { Outline } from '../docs/doc';

type Packed = [
  sections: [level: number, heading: string, anchor: string, line: number, endLine: number][],
  links: [target: string, text: string, line: number][],
  codeNames: [text: string, line: number, count: number][],
];

export function packOutline({ sections, links, codeNames }: Outline): Buffer {
  const packed: Packed = [
    sections.map(({ level, heading, anchor, line, endLine }) => [level, heading, anchor, line, endLine]),
    links.map(({ target, text, line }) => [target, text, line]),
    codeNames.map(({ text, line, count }) => [text, line, count]),
  ];
  return Buffer.from(JSON.stringify(packed));
}

export function unpackOutline(bytes: Buffer): Outline {
  const [sections, links, codeNames] = JSON.parse(bytes.toString()) as Packed;
  return {
    sections: sections.map(([level, heading, anchor, line, endLine]) => ({ level, heading, anchor, line, endLine })),
    links: links.map(([target, text, line]) => ({ target, text, line })),
    codeNames: codeNames.map(([text, line, count]) => ({ text, line, count })),
  };
}
