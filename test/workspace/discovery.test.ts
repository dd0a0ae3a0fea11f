import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { libraryOf, openLibrary } from '../support/library';
import { folder, git } from '../support/workspace';

const docs = (...paths: string[]) => Object.fromEntries(paths.map((name) => [name, `# ${name}\n`]));
const link = (dir: string, name: string, target: string) => fs.symlinkSync(target, path.join(dir, name));

describe('discovery', () => {
  it('finds docs under odd names and in hidden folders, but not in vendored code', async () => {
    const wanted = ['.github/a.md', 'RELEASES.MD', 'a #1 [x] 😀.md', 'docs/third-party/b.rst', 'x.Markdown/c.AsciiDoc'];
    const { paths } = libraryOf(docs(...wanted, 'node_modules/p/a.md', 'go/vendor/a.md', '.git/a.md', 'a.txt'));
    assert.deepEqual(await paths(), wanted);
  });

  it('ignores what git ignores', async () => {
    const dir = folder({
      ...docs(
        'a.md',
        'tmp.md',
        'out/a.md',
        'top/a.md',
        'p/top/a.md',
        'p/tmp.md',
        'p/out/a.md',
        'p/out/tmp2.md',
        'p/q/a.md',
        'p/q/b.md',
      ),
      '.gitignore': 'tmp*.md\r\nout/\n/top\n[\n',
      'p/.gitignore': '!tmp.md\n!out/\nq/*\n!q/b.md\n',
    });
    git(dir, 'init', '-q');
    const seenByGit = git(dir, 'ls-files', '--others', '--exclude-standard', '*.md').split('\n');
    assert.deepEqual(seenByGit, ['a.md', 'p/out/a.md', 'p/q/b.md', 'p/tmp.md', 'p/top/a.md']);
    assert.deepEqual(await openLibrary(dir).paths(), seenByGit);
  });

  it('follows include, exclude and types', async () => {
    const config = {
      include: ['docs', 'vendor/kit/**'],
      exclude: ['docs/old', '!docs/old/keep.md'],
      types: { memo: ['docs/m*'] },
    };
    const { library } = libraryOf({
      ...docs('a.md', 'docs/memo.md', 'docs/old/a.md', 'docs/old/keep.md', 'vendor/kit/a.md', 'vendor/other/a.md'),
      '.whydocs.json': JSON.stringify(config),
    });
    const found = (await library.list()).map((doc) => `${doc.path} ${doc.type}`);
    assert.deepEqual(found, ['docs/memo.md memo', 'docs/old/keep.md doc', 'vendor/kit/a.md doc']);
  });

  it('lists a symlinked doc once, also in a loop, and answers to either name', async () => {
    const dir = folder({ ...docs('docs/a.md', 'build/made/b.md'), '.gitignore': 'build\n' });
    link(dir, 'alias.md', 'docs/a.md');
    link(dir, 'also', 'docs');
    link(dir, 'docs/up', '..');
    link(dir, 'made', 'build/made');
    link(dir, 'made-too', 'build/made');
    link(dir, 'build/made/again', '.');
    const { library, paths } = openLibrary(dir);
    assert.deepEqual(await paths(), ['docs/a.md', 'made/b.md']);
    for (const name of ['alias.md', 'also/a.md']) assert.equal((await library.read(name)).doc.path, 'docs/a.md');
    assert.equal((await library.read('made-too/b.md')).doc.path, 'made/b.md');
  });

  it('reads nothing outside the roots, and says so', async () => {
    const outside = folder({ 'secret.md': '# Password' }, 'project-secrets');
    const dir = folder(docs('a.md'));
    link(dir, 'leak.md', path.join(outside, 'secret.md'));
    link(dir, 'leaks', outside);
    const { library, paths } = openLibrary(dir);
    assert.deepEqual(await paths(), ['a.md']);
    assert.deepEqual(
      (await library.info()).skipped.map((skip) => skip.path),
      ['leak.md', 'leaks'],
    );
    for (const name of [
      'leak.md',
      'leaks/secret.md',
      path.join(outside, 'secret.md'),
      path.relative(dir, `${outside}/secret.md`),
    ]) {
      await assert.rejects(library.read(name), /outside/);
    }
  });

  it('does not follow a doc that became a symlink after it was indexed', async () => {
    const { dir, library } = libraryOf(docs('a.md'));
    await library.ready();
    fs.rmSync(path.join(dir, 'a.md'));
    link(dir, 'a.md', path.join(folder({ 'secret.md': 'Password' }), 'secret.md'));
    await assert.rejects(library.read('a.md'), /no longer be read/);
  });

  it('skips what it cannot index, with the reason, and goes on', async () => {
    const dir = folder({
      ...docs('a.md'),
      'big.md': 'x'.repeat(5 * 2 ** 20 + 1),
      'image.md': Buffer.from([137, 80, 0, 0, 1]),
    });
    link(dir, 'gone.md', 'nowhere.md');
    execFileSync('mkfifo', [path.join(dir, 'pipe.md')]);
    const { library, paths, warnings } = openLibrary(dir);
    assert.deepEqual(await paths(), ['a.md']);
    assert.deepEqual((await library.info()).skipped, [
      { path: 'big.md', reason: 'it is over the limit of 5 MB (5242881 bytes)' },
      { path: 'gone.md', reason: 'it is a broken symlink (ENOENT)' },
      { path: 'image.md', reason: 'it is a binary file' },
      { path: 'pipe.md', reason: 'it is not a regular file' },
    ]);
    assert.equal(warnings().length, 4);
    await assert.rejects(library.read('big.md'), /skipped, because it is over the limit/);
  });

  it('starts paths with the root where there are several, and lists a nested root once', async () => {
    const code = folder(docs('a.md', 'inner/b.md'), 'code');
    const { paths } = openLibrary([code, folder(docs('a.md'), 'handbook'), path.join(code, 'inner')]);
    assert.deepEqual(await paths(), ['code/a.md', 'handbook/a.md', 'inner/b.md']);
  });
});
