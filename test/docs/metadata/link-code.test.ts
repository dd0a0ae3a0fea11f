import assert from 'node:assert/strict';
import { linkCodeEdit } from '../../../src/docs/metadata/link-code';
import { readDoc } from '../../../src/docs/read-doc';

describe('linking code to a doc', () => {
  const cases = [
    ['no front matter', '# T\n', '---\nrelatedCode:\n  - src/b.ts\n---\n\n# T\n'],
    [
      'other keys',
      '---\r\ntitle:  T # why\r\n---\r\n',
      '---\r\ntitle:  T # why\r\nrelatedCode:\r\n  - src/b.ts\r\n---\r\n',
    ],
    [
      'a block list',
      "---\nfiles:\n- 'a' # one\n\nx: 1\n---\n",
      "---\nfiles:\n- 'a' # one\n- 'src/b.ts'\n\nx: 1\n---\n",
    ],
    ['a flow list', '---\nrelatedCode: ["a"] # c\n---\n', '---\nrelatedCode: ["a", "src/b.ts"] # c\n---\n'],
    ['an empty list', '---\nrelatedCode: []\n---\n', '---\nrelatedCode: [src/b.ts]\n---\n'],
    ['a list over lines', '+++\npaths = [\n  "a",\n]\n+++\n', '+++\npaths = [\n  "a",\n  "src/b.ts",\n]\n+++\n'],
    ['one string', '---\nrelatedCode: src/a.ts\n---\n', '---\nrelatedCode: [src/a.ts, src/b.ts]\n---\n'],
    ["Copilot's one string", '---\napplyTo: "**/*.go"\n---\n', '---\napplyTo: "**/*.go,src/b.ts"\n---\n'],
    ['a Copilot rule', '# T\n', '---\napplyTo: "src/b.ts"\n---\n\n# T\n', 'a.instructions.md'],
    [
      'a Copilot rule that has only our key',
      '---\nrelatedCode: src/b.ts\n---\n',
      '---\nrelatedCode: src/b.ts\napplyTo: "src/b.ts"\n---\n',
      'a.instructions.md',
    ],
    [
      "Cursor's empty key",
      '---\nglobs: \nalwaysApply: false\n---\n',
      '---\nglobs: src/b.ts\nalwaysApply: false\n---\n',
      'a.mdc',
    ],
    ["Cursor's bare string", '---\nglobs: *.go\n---\n', '---\nglobs: *.go,src/b.ts\n---\n', 'a.mdc'],
    ['a Claude rule', '---\npaths: a/*\n---\n', '---\npaths: [a/*, src/b.ts]\n---\n', '.claude/rules/a.md'],
    [
      'a Claude rule that stays always on',
      '# T\n',
      '---\nrelatedCode:\n  - src/b.ts\n---\n\n# T\n',
      '.claude/rules/a.md',
    ],
    ['TOML', '+++\ntitle = "T"\n+++\n', '+++\ntitle = "T"\nrelatedCode = ["src/b.ts"]\n+++\n'],
    ['AsciiDoc', '= T\n:toc:\n\nText\n', '= T\n:toc:\n:relatedCode: src/b.ts\n\nText\n', 'a.adoc'],
    ['reStructuredText', ':relatedCode: a\n\nT\n==\n', ':relatedCode: a, src/b.ts\n\nT\n==\n', 'a.rst'],
  ];
  for (const [form, before, after, path = 'a.md'] of cases) {
    it(`keeps the formatting with ${form}`, () => {
      const { start, end, text } = linkCodeEdit(path, before, 'src/b.ts');
      assert.equal(before.slice(0, start) + text + before.slice(end), after);
      assert.ok(readDoc(path, after).doc.relatedCode.includes('src/b.ts'));
      assert.equal(linkCodeEdit(path, after, 'src/b.ts'), undefined);
    });
  }
});
