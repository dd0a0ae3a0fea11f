import assert from 'node:assert/strict';
import path from 'node:path';
import fc from 'fast-check';
import { DocKeys } from '../../../src/server/context/doc-keys';
import { clashIn, pathFault } from '../../../src/server/store/names';

const PIECES = ['/', '/', '\\', '.', '..', '.git', '.GIT', 'a', 'b', 'a-a', ' ', 'C:', '\0', '-2', '.md'];
const spelling = fc.array(fc.constantFrom(...PIECES), { maxLength: 8 }).map((pieces) => `${pieces.join('')}.md`);

describe('the names in a sync', () => {
  it('stay inside the project and out of .git, whatever their spelling', () => {
    fc.assert(
      fc.property(spelling, (file) => {
        fc.pre(pathFault(file) === undefined);
        assert.equal(path.posix.resolve('/data/shop', file), `/data/shop/${file}`);
        assert.ok(path.win32.join('C:\\data\\shop', file).startsWith('C:\\data\\shop\\'));
        assert.doesNotMatch(`/${file}`, /\/\.git[. ]*\//i);
      }),
      { seed: 8, numRuns: 2000 },
    );
  });

  it('get distinct keys, whatever the paths', () => {
    fc.assert(
      fc.property(fc.uniqueArray(spelling, { maxLength: 30 }), (files) => {
        const keys = new DocKeys();
        assert.equal(new Set(files.map((file) => keys.claim(file, 'doc'))).size, files.length);
      }),
      { seed: 8 },
    );
  });

  it('may differ only in case where the disk tells them apart', () => {
    for (const files of [
      ['README.md', 'readme.md'],
      ['Docs/a.md', 'docs/b.md'],
    ]) {
      assert.equal(clashIn(files, false), undefined);
      assert.deepEqual(clashIn(files, true), files);
    }
  });
});
