/** Safe access to parsed JSON or YAML, where any value may be missing or of the wrong kind. */
import { decode } from '../decode';
import { Unreadable } from './markdown-writer';

export type Fields = Readonly<Record<string, unknown>>;

export function decoded(bytes: Uint8Array): string {
  const result = decode(bytes);
  if ('reason' in result) throw new Unreadable(result.reason);
  return result.text;
}

export function fieldsOf(value: unknown): Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Fields) : {};
}

export function listOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

/** Empty for anything but a string, number or boolean. */
export function stringOf(value: unknown): string {
  if (typeof value === 'string') return value;
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';
}
