import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { whydocs, whydocsJson } from '../support/cli';
import { folder } from '../support/workspace';

describe('whydocs link', () => {
  const text = '# ADR-1: Cents\n';
  const files = {
    '.whydocs.json': '{}',
    'docs/adr/0001-cents.md': text,
    'src/pay/charge.ts': '// ADR-1\n',
    'src/pay/refund.ts': '// ADR-1\n',
    'src/ui/page.ts': '',
  };

  it('takes back what it proposes, also in a subfolder, and writes globs from the root', () => {
    const dir = folder(files);
    const [here, read] = [
      path.join(dir, 'src/ui'),
      () => fs.readFileSync(path.join(dir, 'docs/adr/0001-cents.md'), 'utf8'),
    ];
    const doc = '../../docs/adr/0001-cents.md';
    assert.deepEqual(whydocsJson(here, 'link', '--suggest').proposals, [
      { doc, globs: ['../pay/**'], files: 2, why: 'Cited by charge.ts and refund.ts' },
    ]);
    assert.equal(read(), text);
    assert.equal(whydocsJson(here, 'link', doc, '../pay/**', '*.ts').path, doc);
    assert.match(read(), /- src\/pay\/\*\*\n {2}- src\/ui\/\*\.ts\n/);
    assert.match(whydocs(dir, 'coverage').stdout, /^All +3 +3 +100%$/m);
    assert.equal(whydocs(here, 'unlink', 'ADR-1', '../pay/**', '*.ts').status, 0);
    assert.equal(read(), text);
  });

  it('exits 2 without a glob, and 1 for a glob that matches nothing', () => {
    const dir = folder(files);
    assert.deepEqual([whydocs(dir, 'link', 'ADR-1').status, whydocs(dir, 'link', 'ADR-1', 'lib/**').status], [2, 1]);
  });
});
