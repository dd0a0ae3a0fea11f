import assert from 'node:assert/strict';
import { whydocs, whydocsJson } from '../support/cli';
import { commit, folder, write } from '../support/workspace';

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

  it('passes with old problems under --changed, and fails with a new one', () => {
    const repository = folder();
    commit(repository, 'Start', { 'a.md': '[a](gone.md)\n' });
    assert.equal(whydocs(repository, 'check', '--changed').status, 0);
    commit(repository, 'Break', { 'a.md': '[b](lost.md)\n\n[a](gone.md)\n' });
    const { status, stdout } = whydocs(repository, 'check', '--changed', 'HEAD~1');
    assert.deepEqual([status, stdout.match(/^\S+/gm)], [1, ['a.md:1:']]);
  });

  it('annotates every problem for GitHub, from the top of the repository', () => {
    const repository = folder();
    commit(repository, 'Start', { 'site/a,b.md': '[a](gone%0A.md)\n'.repeat(7) });
    const { status, stdout } = whydocs(repository, 'check', '--format', 'github', '--root', 'site');
    const lines = stdout.trimEnd().split('\n');
    assert.deepEqual([status, lines.length], [1, 7]);
    assert.match(
      lines[0]!,
      /^::error file=site\/a%2Cb\.md,line=1,endLine=1,col=5,endColumn=14,title=[^:]+::.*gone%250A/,
    );
  });

  it('lets no doc start a workflow command in plain output', () => {
    const { stdout } = whydocs(folder({ '##[error]a.md': '[a](gone.md)\n' }), 'check');
    assert.match(stdout, /^## \[error\]a\.md:1: /);
  });

  it('gives SARIF results fingerprints that differ, and that outlive a move down the file', () => {
    const links = '[a](gone.md)\n\n[b](gone.md)\n';
    const site = folder({ 'my docs/a.md': links });
    const run = () => JSON.parse(whydocs(site, 'check', '--format', 'sarif').stdout).runs[0];
    const before = run();
    write(site, { 'my docs/a.md': `# A\n\n[c](lost.md)\n\n${links}` });
    const [first, second] = before.results;
    assert.equal(before.tool.driver.rules[first.ruleIndex].id, 'broken-link');
    assert.equal(first.locations[0].physicalLocation.artifactLocation.uri, 'my%20docs/a.md');
    assert.deepEqual(first.locations[0].physicalLocation.region, { startLine: 1, startColumn: 5, endColumn: 12 });
    assert.notDeepEqual(first.partialFingerprints, second.partialFingerprints);
    assert.deepEqual(
      [1, 2].map((at) => run().results[at].partialFingerprints),
      [first.partialFingerprints, second.partialFingerprints],
    );
  });
});
