import assert from 'node:assert/strict';
import { whydocs, whydocsJson } from '../support/cli';
import { connect, pathsIn } from '../support/mcp';
import { folder } from '../support/workspace';

const FILES = {
  'AGENTS.md': '# Agents\n\nBe brief.\n',
  'CONTRIBUTING.md': '# Contributing\n\nSign your commits.\n',
  'docs/billing.md': '# Billing\n\n## Rounding\n\nWe bill monthly. `src/tax.ts` rounds down.\n',
  'docs/office.md': '# Office\n\nThe kitchen has a coffee machine, a kettle and a large amount of tea for visitors.\n',
  'src/tax.ts': 'export const levy = (amount, region, percent) => floor(amount * percent[region]);\n',
};

describe('how related docs are shown', () => {
  it('the command quotes the evidence, and folds the conventions into one line', () => {
    const lines = whydocs(folder(FILES), 'related', 'src/tax.ts').stdout.trimEnd().split('\n');
    assert.deepEqual(lines.slice(0, -1), [
      'src/tax.ts',
      '  docs/billing.md:5  Billing (doc)',
      '      Names tax.ts',
      '      > src/tax.ts rounds down.',
    ]);
    assert.match(lines.at(-1), /^ {2}Conventions: (AGENTS|CONTRIBUTING)\.md, (AGENTS|CONTRIBUTING)\.md$/);
  });

  it('JSON has scope and evidence, and weak guesses only with --weak', () => {
    const dir = folder(FILES);
    const docsWith = (...flags) => whydocsJson(dir, 'related', 'src/tax.ts', ...flags).files[0].docs;
    assert.deepEqual(
      docsWith().map(({ scope, weak }) => [scope, weak]),
      [
        [undefined, undefined],
        ['wide', undefined],
        ['wide', undefined],
      ],
    );
    assert.deepEqual(docsWith()[0].evidence, { line: 5, text: 'src/tax.ts rounds down.' });
    assert.deepEqual(
      docsWith('--weak')
        .filter(({ weak }) => weak)
        .map(({ path }) => path),
      ['docs/office.md'],
    );
  });

  it('the tool numbers only the specific docs', async () => {
    const { call } = await connect(folder(FILES));
    const text = await call('find_related_docs', { code_path: 'src/tax.ts' });
    assert.deepEqual(pathsIn(text), ['docs/billing.md']);
    assert.match(text, /^Conventions for many files: `\w+\.md`, `\w+\.md`$/m);
    assert.ok(
      pathsIn(await call('find_related_docs', { code_path: 'src/tax.ts', weak: true })).includes('docs/office.md'),
    );
  });
});
