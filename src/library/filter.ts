import { BUILT_IN_TYPES, type Doc } from '../docs/doc';
import { Refusal } from '../docs/refusal';
import { oneLine } from '../docs/text';
import type { DocFilter, Library } from './api';

const fold = (text: string): string => text.normalize('NFC').toLowerCase();

export const isFilter = ({ type, tag, category, status }: DocFilter): boolean => !!(type || tag || category || status);

/** Ignores letter case. A category also matches the folders below it. */
export function matchesFilter(doc: Doc, { type, tag, category, status }: DocFilter): boolean {
  return (
    (!type || fold(doc.type) === fold(type)) &&
    (!status || doc.status === status) &&
    (!tag || doc.tags.some((own) => fold(own) === fold(tag))) &&
    (!category || `${fold(doc.category)}/`.startsWith(`${fold(category).replace(/\/$/, '')}/`))
  );
}

/** Refuses an unknown type. It is probably a typo, and an empty answer would hide that. */
export async function checkFilter(library: Library, { type }: DocFilter): Promise<void> {
  if (!type || BUILT_IN_TYPES.some((name) => name === fold(type))) return;
  const types = [...new Set([...BUILT_IN_TYPES, ...Object.keys((await library.info()).types)])];
  if (types.some((name) => fold(name) === fold(type))) return;
  throw new Refusal('usage', `type: ${oneLine(type, 40)} is no doc type. Use one of: ${types.join(', ')}.`);
}
