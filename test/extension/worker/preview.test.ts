import assert from 'node:assert/strict';
import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { readDoc } from '../../../src/docs/read-doc';
import { previewOf, safeMarkdown } from '../../../src/extension/worker/preview';

const html = (markdown: string) => new MarkdownIt({ html: true }).render(markdown);

describe('a preview', () => {
  it('keeps emphasis, lists and code, and the words of links and images', () => {
    const source = '## Rules\n\n1. **Never** [log](x.md) `pan`\n2. ![A chart](c.png)\n\n```sh\nrm -r *\n```\n';
    assert.equal(safeMarkdown(source), '**Rules**\n\n1. **Never** log `pan`\n\n2. A chart\n\n```sh\nrm -r *\n```');
  });

  it('holds no link, image or HTML, whatever the doc has', () => {
    const pieces = [
      '![',
      '[',
      ']',
      '](',
      ')',
      '<',
      '>',
      'img src=x',
      'https://example.com',
      'command:x',
      '[r]: ',
      '[r]',
    ];
    const marks = [
      '`',
      '```',
      '~~~',
      '\\',
      '\n',
      '\n\n',
      '    ',
      '- ',
      '> ',
      '|',
      '---',
      '*',
      '&#33;',
      '&lt;',
      '!',
      'a',
    ];
    const docs = fc.array(fc.constantFrom(...pieces, ...marks), { maxLength: 30, size: 'max' });
    fc.assert(
      fc.property(docs, (parts) => {
        const preview = safeMarkdown(parts.join(''));
        assert.doesNotMatch(html(preview), /<(?!\/?(p|strong|em|code|pre|ul|ol|li)\b)/);
        assert.ok(!preview.includes('!['));
      }),
      { seed: 7, numRuns: 3000 },
    );
  });

  const doc = readDoc(
    'a.md',
    '# Title\n\nOpening words.\n\n## One\n\nFirst.\n\n### Deep\n\nInner.\n\n## Two\n\nSecond.\n',
  );

  it('shows a section with its subsections, or the description', () => {
    assert.equal(previewOf(doc, 5), '**One**\n\nFirst\\.\n\n**Deep**\n\nInner\\.');
    assert.equal(previewOf(doc), 'Opening words\\.');
  });

  it('shows what an ADR decided, where no section is cited', () => {
    const text = '# Cents\n\n## Context\n\nFloats drift\n\n## Decision Outcome\n\nCount cents\n';
    assert.equal(previewOf(readDoc('docs/adr/0001-cents.md', text)), '**Decision Outcome**\n\nCount cents');
  });

  it('says where it cuts a long section, and splits no character', () => {
    for (const start of ['', 'x']) {
      const preview = previewOf(readDoc('a.md', `# T\n\n${start}${'😀'.repeat(5000)}\n`), 1);
      assert.match(preview, /😀\n\n…$/u);
      assert.ok(preview.length < 2000);
    }
  });
});
