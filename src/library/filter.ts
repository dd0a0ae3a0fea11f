import type { Doc } from '../docs/doc';
import type { DocFilter } from './api';

const fold = (text: string): string => text.normalize('NFC').toLowerCase();

/** Letter case is forgiven, and a category takes in the folders below it. */
export function matchesFilter(doc: Doc, { type, tag, category, status }: DocFilter): boolean {
  return (
    (!type || fold(doc.type) === fold(type)) &&
    (!status || doc.status === status) &&
    (!tag || doc.tags.some((own) => fold(own) === fold(tag))) &&
    (!category || `${fold(doc.category)}/`.startsWith(`${fold(category).replace(/\/$/, '')}/`))
  );
}
