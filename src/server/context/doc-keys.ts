/** Gives each doc of a project a short key of its own. */
import { stemOf } from '../../docs/formats';
import type { Address } from './project';

/** The order in which to hand out keys: the README at the top gets `README`. */
export function shallowFirst(a: { file_path: string }, b: { file_path: string }): number {
  const deeper = a.file_path.split('/').length - b.file_path.split('/').length;
  return deeper || (a.file_path < b.file_path ? -1 : 1);
}

export class DocKeys {
  private readonly holders = new Map<string, Address[]>();

  constructor(taken: Iterable<Address> = []) {
    for (const address of taken) this.take(address);
  }

  /**
   * Assigns the first preferred key that no other doc of the type has. Otherwise the key is the file's name, prefixed
   * with folders until it is unique in the whole project, so that a later change of type cannot make it collide.
   */
  claim(file_path: string, doc_type: string, preferred: readonly (string | undefined)[] = []): string {
    const othersWith = (key: string): Address[] =>
      this.holders.get(key)?.filter((it) => it.file_path !== file_path) ?? [];
    let doc_key = preferred.find((key) => key !== undefined && othersWith(key).every((it) => it.doc_type !== doc_type));
    const folders = file_path.split('/').slice(0, -1);
    // A URL cannot hold a part that is only dots.
    let name = stemOf(file_path).replace(/^\.\.?$/, 'doc');
    for (let copy = 1; doc_key === undefined;) {
      const candidate = copy > 1 ? `${name}-${copy}` : name;
      if (othersWith(candidate).length === 0) doc_key = candidate;
      else if (folders.length > 0) name = `${folders.pop()}-${name}`;
      else copy++;
    }
    this.take({ file_path, doc_type, doc_key });
    return doc_key;
  }

  private take(address: Address): void {
    this.holders.set(address.doc_key, [...(this.holders.get(address.doc_key) ?? []), address]);
  }
}
