/** Checks a .docx as a zip file before it is unpacked, and reads the two things in it that mammoth does not. */
import { strFromU8, unzipSync } from 'fflate';
import { LIMITS } from '../limits';
import { Unreadable } from './markdown-writer';

export interface WordPackage {
  /** From the document's properties. */
  readonly title?: string;
  /** Style id to heading level, for a company template's own heading styles. */
  readonly outlineLevels: ReadonlyMap<string, number>;
}

/** Starts an OLE compound file, which is how both an encrypted .docx and an old .doc are stored. */
const OLE_SIGNATURE = Buffer.from('d0cf11e0', 'hex');
const [PROPERTIES, STYLES] = ['docProps/core.xml', 'word/styles.xml'];
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
/** Word's outline level for body text. Headings have 0 to 8. */
const BODY_TEXT = '9';

export function readPackage(bytes: Uint8Array): WordPackage {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (buffer.subarray(0, OLE_SIGNATURE.length).equals(OLE_SIGNATURE)) {
    throw new Unreadable(
      buffer.includes('EncryptedPackage', 0, 'utf16le')
        ? 'it is encrypted. Save a copy without a password'
        : 'it is in the old .doc format. Save it as .docx',
    );
  }
  let xmlBytes = 0;
  const parts = unzipSync(bytes, {
    filter({ name, originalSize }) {
      // Pictures and other attachments are never unpacked.
      if (/\.(?:xml|rels)$/i.test(name)) xmlBytes += originalSize;
      if (xmlBytes <= LIMITS.unpackedBytes) return name === PROPERTIES || name === STYLES;
      throw new Unreadable(`it unpacks to over the limit of ${LIMITS.unpackedBytes / 2 ** 20} MB`);
    },
  });
  const xmlOf = (name: string): string => strFromU8(parts[name] ?? new Uint8Array());
  const title = /<dc:title>([^<]*)</.exec(xmlOf(PROPERTIES))?.[1];
  return {
    title: title?.replace(/&(\w+);/g, (entity, name: string) => ENTITIES[name] ?? entity).trim(),
    outlineLevels: outlineLevelsIn(xmlOf(STYLES)),
  };
}

/** A style has its own outline level, or that of the style that it is based on. */
function outlineLevelsIn(xml: string): Map<string, number> {
  const styles = new Map(
    xml.split('<w:style ').map((style) => {
      const value = (before: string): string | undefined => new RegExp(`${before}="([^"]*)"`).exec(style)?.[1];
      return [value('w:styleId'), { level: value('<w:outlineLvl w:val'), parent: value('<w:basedOn w:val') }];
    }),
  );
  const levels = new Map<string, number>();
  for (const [id, { level: own, parent }] of styles) {
    const level = own ?? (parent && styles.get(parent)?.level);
    if (id && level && /^\d$/.test(level) && level !== BODY_TEXT) levels.set(id, Number(level) + 1);
  }
  return levels;
}
