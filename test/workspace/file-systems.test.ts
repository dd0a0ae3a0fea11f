// File systems that are not at hand, imitated by changing what one call of `fs` says about real files.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { libraryOf } from '../support/library';
import { write } from '../support/workspace';

const restores: (() => void)[] = [];

function replace(object, name: string, make) {
  const original = object[name];
  object[name] = Object.assign(make(original), original);
  restores.push(() => (object[name] = original));
}

const FILES = { 'README.md': '# Shop', 'docs/adr/0001-a.md': '# A', '.gitignore': 'out', 'out/a.md': '' };

describe('other file systems', () => {
  afterEach(() => restores.splice(0).forEach((restore) => restore()));

  it('reads a OneDrive folder, whose listing calls every entry a symlink', async () => {
    const asLink = { isSymbolicLink: () => true, isFile: () => false, isDirectory: () => false };
    replace(
      fs,
      'readdirSync',
      (readdir) => (dir, options) =>
        readdir(dir, options).map((entry) => (options?.withFileTypes ? Object.assign(entry, asLink) : entry)),
    );
    assert.deepEqual(await libraryOf(FILES).paths(), ['README.md', 'docs/adr/0001-a.md']);
  });

  it("reads a RAM disk, where the system's realpath fails", async () => {
    replace(fs.realpathSync, 'native', () => () => {
      throw Object.assign(new Error('illegal operation on a directory'), { code: 'EISDIR' });
    });
    const { library } = libraryOf(FILES);
    assert.equal((await library.read('README.md')).text, '# Shop');
    assert.equal(await library.create({ type: 'adr', title: 'B' }), 'docs/adr/0002-b.md');
  });

  describe("on exFAT, where a folder's time stands still", () => {
    beforeEach(() =>
      replace(fs, 'statSync', (stat) => (...args) => {
        const stats = stat(...args);
        return stats?.isDirectory() ? Object.assign(stats, { size: 0, mtimeMs: 1, ctimeMs: 1 }) : stats;
      }),
    );

    it('follows events', async () => {
      const { dir, library, paths } = libraryOf(FILES, { freshness: 'notified' });
      await library.ready();
      write(dir, { 'docs/new/a.md': '', 'docs/adr/b.md': '' });
      fs.rmSync(path.join(dir, 'README.md'));
      await library.notice(['docs/new', 'docs/adr/b.md', 'README.md'].map((name) => path.join(dir, name)));
      assert.deepEqual(await paths(), ['docs/adr/0001-a.md', 'docs/adr/b.md', 'docs/new/a.md']);
      write(dir, { 'docs/adr/.gitignore': 'b.md' });
      await library.notice([path.join(dir, 'docs/adr/.gitignore')]);
      assert.deepEqual(await paths(), ['docs/adr/0001-a.md', 'docs/new/a.md']);
    });

    it('gives no number twice, even with every event lost', async () => {
      const { dir, library } = libraryOf(FILES, { freshness: 'notified' });
      assert.equal(await library.create({ type: 'adr', title: 'B' }), 'docs/adr/0002-b.md');
      write(dir, { 'docs/adr/0003-c.md': '# C' });
      assert.equal(await library.create({ type: 'adr', title: 'D' }), 'docs/adr/0004-d.md');
    });
  });
});
