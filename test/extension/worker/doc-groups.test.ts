import assert from 'node:assert/strict';
import fc from 'fast-check';
import type { Doc } from '../../../src/docs/doc';
import { readDoc } from '../../../src/docs/read-doc';
import type { DocGroup } from '../../../src/extension/worker/api';
import { entriesOf, PAGE_SIZE } from '../../../src/extension/worker/doc-groups';

const blank = readDoc('a.md', '').doc;
const doc = (path: string, facts: Partial<Doc> = {}): Doc => ({ ...blank, path, title: path, type: 'doc', ...facts });

/** Opens every branch, checking its size and count on the way. */
function walk(docs: Doc[], docGroup?: DocGroup): string[] {
  const entries = entriesOf(docs, docGroup);
  assert.ok(entries.length <= PAGE_SIZE);
  return entries.flatMap((entry) => {
    if ('doc' in entry) return entry.doc.path;
    const below = walk(docs, entry.docGroup);
    assert.equal(below.length, entry.count);
    return below;
  });
}

describe("the Library view's groups", () => {
  it('hold every doc once', () => {
    const folders = fc.array(fc.constantFrom('a/', 'ab/', 'b/'), { maxLength: 4 });
    const places = fc.array(fc.tuple(folders, fc.constantFrom('adr', 'doc')), { maxLength: 200, size: 'max' });
    fc.assert(
      fc.property(places, (all) => {
        const docs = all.map(([names, type], number) => doc(`${names.join('')}${number}.md`, { type }));
        assert.deepEqual(walk(docs).sort(), docs.map(({ path }) => path).sort());
      }),
      { seed: 7 },
    );
  });

  it('split a long folder into pages, in order', () => {
    const docs = Array.from({ length: 1000 }, (_, number) => doc(`pages/${number}.md`));
    assert.deepEqual(
      walk(docs),
      docs.map(({ path }) => path),
    );
  });

  it('order types by weight, and decisions by number', () => {
    const docs = [
      doc('readme.md'),
      doc('policy.md', { type: 'policy' }),
      doc('adr/a.md', { type: 'adr', id: 'ADR-10' }),
      doc('adr/b.md', { type: 'adr', id: 'ADR-009' }),
      doc('pci.md', { type: 'compliance' }),
    ];
    assert.deepEqual(walk(docs), ['pci.md', 'adr/b.md', 'adr/a.md', 'policy.md', 'readme.md']);
  });
});
