import assert from 'node:assert/strict';
import { readDoc } from '../../../src/docs/read-doc';

describe('where a block of code ends', () => {
  for (const mark of ['- ', '#. ', '12) ', '(a) ', '* 1. ']) {
    it(`reads on after a literal block in a reStructuredText item that starts with "${mark}"`, () => {
      const indent = ' '.repeat(mark.length);
      for (const start of ['Run::', '.. code-block::']) {
        const { links, examples } = readDoc(
          'a.rst',
          `${mark}${start}\n\n${indent}  make\n\n${indent}Then see \`b <b.rst>\`_.\n`,
        );
        assert.deepEqual([examples.map(({ code }) => code), links.map(({ target }) => target)], [['make'], ['b.rst']]);
      }
    });
  }

  const scripts = [
    'export const sample = `\n~~~sh\n\n# not a heading\n`',
    "export function f() {\n  const brace = '}'\n\n  return `\n~~~\n\\`\n`\n}",
    'import { A } from "a"\nexport const list = [\n\n  1, // ]\n\n]',
    '<Code text={`\n~~~\n# not a heading\n`} />',
    'export a list (of any length',
  ];
  for (const script of scripts) {
    it(`reads on after ${JSON.stringify(script)} in MDX`, () => {
      const { sections, examples, doc } = readDoc(
        'a.mdx',
        `${script}\n\n# Title\n\nProse.\n\n\`\`\`js\nexport const a = {\n\`\`\`\n`,
      );
      assert.deepEqual(
        sections.flatMap(({ heading }) => heading || []),
        ['Title'],
      );
      assert.deepEqual([doc.description, examples.map(({ code }) => code)], ['Prose.', ['export const a = {']]);
    });
  }
});
