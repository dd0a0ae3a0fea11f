import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { whydocs, whydocsJson } from '../support/cli';
import { commit, folder, git, write } from '../support/workspace';

describe('whydocs related --changed', () => {
  const changed = (dir: string, ...base: string[]) =>
    whydocsJson(dir, 'related', '--changed', ...base).files.map(({ file }: { file: string }) => file);

  function branched() {
    const dir = folder();
    commit(dir, 'Start', {
      'docs/db.md': '---\nrelatedCode: [src/db]\n---\n# Database\n',
      'src/db/a.ts': '',
      'src/gone.ts': '',
    });
    git(dir, 'checkout', '-q', '-b', 'topic');
    commit(dir, 'On the branch', { 'src/db/b.ts': '' });
    git(dir, 'checkout', '-q', 'main');
    commit(dir, 'On main', { 'src/main.ts': '' });
    git(dir, 'checkout', '-q', 'topic');
    return dir;
  }

  it('takes edited, deleted and untracked files, and with a base also the commits of the branch', () => {
    const dir = branched();
    assert.equal(whydocs(dir, 'related', '--changed').stdout, 'No code has changed.\n');
    write(dir, { 'src/db/a.ts': 'edit();', 'src/née.ts': '' });
    fs.rmSync(path.join(dir, 'src/gone.ts'));
    assert.deepEqual(changed(dir), ['src/db/a.ts', 'src/gone.ts', 'src/née.ts']);
    assert.deepEqual(changed(dir, 'main'), ['src/db/a.ts', 'src/db/b.ts', 'src/gone.ts', 'src/née.ts']);
    assert.deepEqual(changed(path.join(dir, 'src/db'), 'main'), ['a.ts', 'b.ts']);
  });

  it('lists each doc once, and marks one that changed too', () => {
    const dir = branched();
    write(dir, { 'src/db/a.ts': 'edit();' });
    fs.appendFileSync(path.join(dir, 'docs/db.md'), 'More.\n');
    assert.deepEqual(whydocs(dir, 'related', '--changed', 'main').stdout.split('\n'), [
      '1 doc to read or update for 2 changed files:',
      'docs/db.md  Database (doc)  [changed too]',
      '    src/db/a.ts: Covers src/db',
      '    src/db/b.ts: Covers src/db',
      '',
    ]);
  });

  it('works before the first commit', () => {
    const dir = folder({ 'a.ts': '' });
    git(dir, 'init', '-q');
    assert.deepEqual(changed(dir), ['a.ts']);
  });

  it('names the cause where there is no repository or no such base', () => {
    assert.match(whydocs(folder(), 'related', '--changed').stderr, /no git repository/);
    const { status, stderr } = whydocs(branched(), 'related', '--changed', 'nowhere');
    assert.deepEqual([status, /no revision nowhere/.test(stderr)], [1, true]);
  });
});
