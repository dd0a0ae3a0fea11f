import assert from 'node:assert/strict';
import fc from 'fast-check';
import { readDoc } from '../../../src/docs/read-doc';

function shape(path: string, lines: string[]) {
  const { doc, sections, examples, links } = readDoc(path, lines.join('\n'));
  return {
    title: doc.title,
    description: doc.description,
    sections: sections.map(({ level, heading, anchor, line }) => [level, heading, anchor, line]),
    examples: examples.map(({ language, code, line }) => [language, code, line]),
    links: links.map(({ target, line }) => [target, line]),
  };
}

describe('readers', () => {
  it('reads Markdown, where a # in a fence or a comment is no heading', () => {
    const lines = [
      ...['---', 'tags: [a]', '---', 'The *Title*', '===', ''],
      ...['[![build](b.svg)](https://example.com/ci)', ''],
      ...['We **keep** `cards` out, as [the guide](<my guide.md#a>) says. {{< note >}}', ''],
      ...['## Steps', '```sh', '# not a heading [no](link.md)', '```', '<!--', '# hidden [no](x.md)', '-->', ''],
      ...['## Steps', '`[no](span.md)` and [yes](a_(b).md "title")', '### Own {#given}', '[ref]: ../other.md'],
    ];
    assert.deepEqual(shape('a.MD', lines), {
      title: 'The Title',
      description: 'We keep cards out, as the guide says.',
      sections: [
        [1, 'The Title', 'the-title', 4],
        [2, 'Steps', 'steps', 11],
        [2, 'Steps', 'steps-1', 19],
        [3, 'Own', 'given', 21],
      ],
      examples: [['sh', '# not a heading [no](link.md)', 12]],
      links: [
        ['b.svg', 7],
        ['https://example.com/ci', 7],
        ['my guide.md#a', 9],
        ['a_(b).md', 20],
        ['../other.md', 22],
      ],
    });
  });

  it('reads MDX, where imports are no text and indentation is no code', () => {
    const lines = [
      "import { Tabs } from 'ui';",
      '',
      '<Tabs>',
      '    ## Inside <Badge />',
      '',
      '    Pick the tab for your own system.',
      '</Tabs>',
    ];
    const { title, description, examples } = shape('a.mdx', lines);
    assert.deepEqual([title, description, examples], ['Inside', 'Pick the tab for your own system.', []]);
  });

  it('reads reStructuredText', () => {
    const lines = [
      ...['.. _label:', '', '=========', 'The Title', '=========', ''],
      ...['We *keep* ``cards`` out, as `the guide <guide.rst>`_ and :doc:`rules` say.', ''],
      ...['Steps', '-----', '', '.. code-block:: python', '   :linenos:', '', '   Fake', '   ----', ''],
      ...['Run it::', '', '    make', '', '.. a comment', '   `no <no.rst>`_', '', 'End', '---'],
    ];
    assert.deepEqual(shape('a.rst', lines), {
      title: 'The Title',
      description: 'We keep cards out, as the guide and rules say.',
      sections: [
        [0, '', '', 1],
        [1, 'The Title', 'the-title', 4],
        [2, 'Steps', 'steps', 9],
        [2, 'End', 'end', 25],
      ],
      examples: [
        ['python', 'Fake\n----', 12],
        ['', 'make', 19],
      ],
      links: [
        ['guide.rst', 7],
        ['rules', 7],
      ],
    });
  });

  it('reads AsciiDoc', () => {
    const lines = [
      ...[
        '= The Title',
        ':toc:',
        '',
        '// a comment',
        'We *keep* `cards` out, as xref:guide.adoc#a[the guide] says.',
        '',
      ],
      ...['[#given]', '== Steps', '', '[source,java]', '----', '== not a title', '----', '////', '== hidden', '////'],
      'See https://example.com/a[this].',
    ];
    assert.deepEqual(shape('a.adoc', lines), {
      title: 'The Title',
      description: 'We keep cards out, as the guide says.',
      sections: [
        [1, 'The Title', 'the-title', 1],
        [2, 'Steps', 'given', 8],
      ],
      examples: [['java', '== not a title', 11]],
      links: [
        ['guide.adoc#a', 5],
        ['https://example.com/a', 17],
      ],
    });
  });

  it('takes a title from HTML, or else from the file name', () => {
    assert.equal(readDoc('a.md', '<h1 align="center">Big <b>name</b></h1>\n').doc.title, 'Big name');
    assert.equal(readDoc('docs/card_data.md', '## Overview\n').doc.title, 'card data');
    assert.equal(readDoc('docs/billing/README.md', 'Text\n').doc.title, 'billing');
  });

  it('describes a decision by its context, not its bookkeeping', () => {
    const text =
      '# 1. X\n\nDate: 2024-01-15\n\n## Status\n\nAccepted by everyone in the room.\n\n## Context\n\nThe queue loses jobs at each restart.';
    assert.equal(readDoc('adr/0001-x.md', text).doc.description, 'The queue loses jobs at each restart.');
  });

  it('notes the names that may be code', () => {
    const { codeNames } = readDoc(
      'a.md',
      '# T\n\nSee `PaymentQueue`, src/pay/run.ts and/or main.go.\n\n```\ncat conf/app.yaml\n```\n',
    );
    assert.deepEqual(
      codeNames.map(({ text, line }) => `${text}:${line}`),
      ['PaymentQueue:3', 'src/pay/run.ts:3', 'main.go:3', 'conf/app.yaml:6'],
    );
  });

  const extension = fc.constantFrom('md', 'mdx', 'rst', 'adoc', 'mdc');
  const piece = fc.constantFrom(
    ...[
      '---',
      '+++',
      '===',
      '```',
      '----',
      '# ',
      '== ',
      '.. ',
      '::',
      '<!--',
      '-->',
      '<h1>',
      '</h1>',
      '[',
      '](',
      ')',
      '`',
      '>',
    ],
    ...[
      '\n',
      '\n',
      '\n\n',
      '\r',
      '  ',
      '\t',
      'a',
      'title: ',
      'status: ',
      '&a ',
      '*a',
      '{',
      '😀',
      'Superseded by ',
      '|',
      '\0',
    ],
  );

  it('never throws on arbitrary bytes', () => {
    fc.assert(
      fc.property(extension, fc.uint8Array({ maxLength: 300 }), (ending, bytes) => {
        assert.notEqual(readDoc(`adr/a.${ending}`, bytes).doc.title, '');
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  it('gives sections that follow one another to the last line, for any markup', () => {
    fc.assert(
      fc.property(extension, fc.array(piece, { maxLength: 60, size: 'max' }), (ending, pieces) => {
        const { sections, text, doc } = readDoc(`adr/a.${ending}`, pieces.join(''));
        sections.slice(1).forEach(({ line }, position) => assert.equal(line, sections[position].endLine + 1));
        if (sections.length > 0) assert.equal(sections.at(-1).endLine, text.replace(/\n$/, '').split('\n').length);
        assert.doesNotMatch(doc.title + doc.description, /\p{Cc}|\p{Surrogate}/u);
      }),
      { seed: 2, numRuns: 3000 },
    );
  });

  it('reads one line of 5 MB, and nesting thousands deep', () => {
    for (const ending of ['md', 'rst', 'adoc']) {
      assert.ok(readDoc(`a.${ending}`, '[a]( *b `'.repeat(550_000)).doc.description.length <= 200);
      assert.equal(readDoc(`a.${ending}`, `${'> - '.repeat(20_000)}deep`).sections.length, 1);
    }
  });
});
