import { BUILT_IN_TYPES, type Doc } from '../docs/doc';
import { Refusal } from '../docs/refusal';
import { oneLine } from '../docs/text';
import { fold } from '../search/analysis/tokenizer';
import { factTest } from '../search/query/facts';
import type { DocFilter, Library } from './api';

const FIELDS = ['type', 'status', 'tag', 'category'] as const;

export const isFilter = (filter: DocFilter): boolean => FIELDS.some((field) => filter[field]);

export function matchesFilter(doc: Doc, filter: DocFilter): boolean {
  return FIELDS.every((field) => !filter[field] || factTest(field, filter[field])(doc));
}

/** Refuses an unknown type. It is probably a typo, and an empty answer would hide that. */
export async function checkFilter(library: Library, { type }: DocFilter): Promise<void> {
  if (!type || BUILT_IN_TYPES.some((name) => name === fold(type))) return;
  const types = [...new Set([...BUILT_IN_TYPES, ...Object.keys((await library.info()).types)])];
  if (types.some((name) => fold(name) === fold(type))) return;
  throw new Refusal('usage', `type: ${oneLine(type, 40)} is no doc type. Use one of: ${types.join(', ')}.`);
}
