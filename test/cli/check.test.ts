import assert from 'node:assert/strict';
import { whydocs, whydocsJson } from '../support/cli';
import { folder } from '../support/workspace';

describe('whydocs check', () => {
  const dir = folder({
    'broken/a.md': '# A\n\n[b](gone.md)\n',
    'dead/b.md': '---\nrelatedCode: [gone]\n---\n',
    'fine/c.md': '# C\n',
  });

  it('prints path:line: message, and exits 1 on an error', () => {
    const { status, stdout } = whydocs(dir, 'check');
    assert.equal(status, 1);
    assert.match(stdout, /^broken\/a\.md:3: error: .+ \[broken-link\]\ndead\/b\.md:2: warning: .+ \[dead-glob\]\n$/);
  });

  it('exits 1 on a warning only with --strict', () => {
    const statuses = [['dead'], ['dead', '--strict'], ['fine', '--strict']].map(
      (args) => whydocs(dir, 'check', ...args).status,
    );
    assert.deepEqual(statuses, [0, 1, 0]);
  });

  it('gives each problem once as JSON', () => {
    const { problems } = whydocsJson(dir, 'check', 'broken', 'broken/a.md');
    assert.deepEqual(problems.map(Object.keys), [['kind', 'severity', 'path', 'line', 'message']]);
  });
});
