import assert from 'node:assert/strict';
import path from 'node:path';
import { Roots } from '../../src/workspace/roots';

const windows = (...dirs: string[]) =>
  new Roots(
    dirs.map((dir) => ({ dir, realDir: dir })),
    path.win32,
  );

describe('roots on Windows', () => {
  it('compares drive letters and folders without case', () => {
    assert.equal(windows('C:\\Code\\App').locate('c:\\code\\app\\docs\\A.md').path, 'docs/A.md');
    assert.equal(windows('C:\\Code\\App', 'c:\\code\\app').all.length, 1);
  });

  it('takes either slash, and gives paths with /', () => {
    const roots = windows('C:\\app');
    for (const file of ['docs\\a.md', 'docs/a.md', '.\\docs\\x\\..\\a.md', 'C:/app/docs/a.md']) {
      assert.equal(roots.locate(file).path, 'docs/a.md');
    }
    assert.equal(roots.absolute('docs/a.md'), 'C:\\app\\docs\\a.md');
  });

  it('knows what lies outside', () => {
    const roots = windows('C:\\app');
    for (const file of [
      'C:\\app-secrets\\a.md',
      'D:\\app\\a.md',
      '..\\a.md',
      'docs\\..\\..\\a.md',
      '\\\\host\\share\\a.md',
      'a\0.md',
    ]) {
      assert.equal(roots.locate(file), undefined, file);
    }
    assert.equal(roots.locate('..dots\\a.md').path, '..dots/a.md');
  });

  it('names several roots apart, and gives a file to the innermost', () => {
    const roots = windows('C:\\a\\docs', '\\\\host\\share\\docs', 'C:\\a');
    assert.deepEqual(
      roots.all.map(({ prefix }) => prefix),
      ['docs/', 'docs-2/', 'a/'],
    );
    assert.equal(roots.locate('C:\\a\\docs\\x.md').path, 'docs/x.md');
    assert.equal(roots.locate('docs-2\\x.md').absolute, '\\\\host\\share\\docs\\x.md');
  });
});
