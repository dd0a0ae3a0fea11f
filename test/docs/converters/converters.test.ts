import assert from 'node:assert/strict';
import fs from 'node:fs';
import fc from 'fast-check';
import { convert } from '../../../src/docs/converters/convert';
import { escaped } from '../../../src/docs/converters/markdown-writer';
import { converterOf } from '../../../src/docs/formats';
import { readDoc } from '../../../src/docs/read-doc';
import { rangesNamed, textOf } from '../../../src/docs/sections';
import { docx, lockedPdf, paragraph, pdf, REFUNDS_API, run } from '../../support/documents';

/** One policy, as LibreOffice 7.4 saves it. */
const saved = (name: string) => fs.readFileSync(new URL(`fixtures/${name}`, import.meta.url));

function converted(path: string, content: string | object) {
  const bytes =
    content instanceof Uint8Array
      ? content
      : Buffer.from(typeof content === 'string' ? content : JSON.stringify(content));
  return convert(converterOf(path)!, bytes);
}

async function read(path: string, content: string | object) {
  const conversion = await converted(path, content);
  assert.ok(conversion && 'text' in conversion, JSON.stringify(conversion));
  const parsed = readDoc(path, conversion.text);
  return {
    ...parsed,
    headings: parsed.sections.flatMap(({ level, heading }) => (level ? `${level} ${heading}` : [])),
    section: (name: string) => textOf(parsed.text, rangesNamed(parsed, [name])),
  };
}

const reason = async (path: string, content: string | object) =>
  ((await converted(path, content)) as { reason: string }).reason;

describe('converters', () => {
  for (const name of ['cards.pdf', 'cards.docx']) {
    it(`reads ${name} as LibreOffice saves it`, async () => {
      const { doc, headings, section } = await read(name, saved(name));
      assert.equal(doc.title, 'Card data policy');
      assert.deepEqual(headings, ['2 Scope', '2 Retention', '3 Exceptions']);
      assert.match(doc.description, /^This policy applies to every service .* after an incident\.$/);
      assert.match(section('Retention'), /naïve café[^]*1\. Find the expired rows\s+2\. Shred them\s+- Backups too/);
      assert.match(section('Exceptions'), /Chargeback evidence[ |]+18 months/);
    });
  }

  it('gives a text or a reason for any damage, and never throws', () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom('a.pdf', 'a.docx', 'a.yaml'),
        fc.nat(),
        fc.uint8Array(),
        async (path, at, junk) => {
          const good =
            { 'a.pdf': pdf([['Words']]), 'a.docx': docx([paragraph('Words')]) }[path] ?? Buffer.from(REFUNDS_API);
          const cut = at % good.length;
          const conversion = await converted(
            path,
            Buffer.concat([good.subarray(0, cut), junk, good.subarray(cut + 9)]),
          );
          if (conversion) assert.match('text' in conversion ? conversion.text : conversion.reason, /^---\n|^it[^\n]+$/);
        },
      ),
      { seed: 1, numRuns: 60 },
    ));

  it('lets no text become a heading, an example or a relative link', () => {
    const pieces = fc.constantFrom(
      '#',
      ' ',
      '\n',
      'a',
      '```',
      '~~~',
      '===',
      '---',
      '[a]',
      '(b.md)',
      ':',
      '<h1>',
      '</h1>',
      '\\',
      '>',
      '- ',
      '1. ',
    );
    fc.assert(
      fc.property(fc.array(pieces, { maxLength: 12 }), (text) => {
        const { sections, examples } = readDoc('a.md', `Start\n\n${escaped(text.join(''))}`);
        assert.deepEqual([sections.length, examples.filter(({ code }) => code)], [1, []]);
      }),
      { seed: 1, numRuns: 2000 },
    );
    assert.deepEqual(readDoc('a.md', escaped('[a](b.md)')).links, []);
  });

  describe('PDF', () => {
    it('goes by page without an outline, joins wrapped lines, and drops running heads', async () => {
      const page = (word: string, n: number) => [
        'Acme confidential',
        '',
        `The ${word} keys are ro-`,
        'tated once in each',
        `year, by ${word}.`,
        '',
        `Page ${n} of 3`,
      ];
      const { doc, headings, section } = await read(
        'docs/key-policy.pdf',
        pdf([page('red', 1), page('green', 2), page('blue', 3)]),
      );
      assert.equal(doc.title, 'key policy');
      assert.deepEqual(headings, ['2 Page 1', '2 Page 2', '2 Page 3']);
      assert.equal(section('Page 2').trim(), '## Page 2\n\nThe green keys are rotated once in each year, by green.');
    });

    it('keeps rows that differ only in their numbers', async () => {
      const page = (n: number) => [`Limit ${n * n * 7}`, 'a', 'b', 'c', 'd', `Fee ${n * n * 3}`];
      assert.match((await read('a.pdf', pdf([page(1), page(2), page(3)]))).section('Page 3'), /Limit 63[^]*Fee 27/);
    });

    it('runs no script', async () => {
      await read('a.pdf', pdf([['Words']], { catalog: '/OpenAction<</S/JavaScript/JS(globalThis.ran=1)>>' }));
      assert.equal('ran' in globalThis, false);
    });

    it('names what is wrong with a file', async () => {
      assert.match(await reason('a.pdf', lockedPdf()), /^it is encrypted/);
      assert.match(await reason('a.pdf', pdf([[], []])), /no text.*scanned/);
      assert.match(await reason('a.pdf', '<html>Not found</html>'), /damaged/);
      assert.match(await reason('a.pdf', saved('cards.pdf').subarray(0, 900)), /^it is damaged/);
      assert.match(await reason('a.pdf', pdf(Array(5001).fill([]))), /limit of 5000 pages \(5001/);
    });
  });

  describe('Word', () => {
    it("knows a template's own heading styles, accepts changes, and keeps footnotes in their section", async () => {
      const body = [
        paragraph('Key policy', 'Titel'),
        paragraph('Rotation 1', 'Verzeichnis1'),
        paragraph('Rotation', 'Clause'),
        paragraph(
          `${run('Every ')}<w:del><w:r><w:delText>decade</w:delText></w:r></w:del><w:ins>${run('year')}</w:ins><w:r><w:footnoteReference w:id="1"/></w:r>`,
        ),
      ];
      const style = (id: string, name: string, rest = '') =>
        `<w:style w:type="paragraph" w:styleId="${id}"><w:name w:val="${name}"/>${rest}</w:style>`;
      const { headings, text } = await read(
        'a.docx',
        docx(body, {
          styles:
            style('Titel', 'Title') +
            style('Verzeichnis1', 'toc 1') +
            style('Clause', 'Clause', '<w:pPr><w:outlineLvl w:val="0"/></w:pPr>'),
          footnotes: `<w:footnote w:id="1">${paragraph('Or after a leak.')}</w:footnote>`,
        }),
      );
      assert.deepEqual(headings, ['1 Key policy', '2 Rotation']);
      assert.match(text, /# Key policy\n\n## Rotation\n\nEvery year \[Or after a leak\.\]\n$/);
    });

    it('takes bold lines for headings only where there are no others', async () => {
      const body = [paragraph(run('Scope', '<w:b/>')), paragraph('All keys.'), paragraph(run('Owners', '<w:b/>'))];
      assert.deepEqual((await read('a.docx', docx(body))).headings, ['2 Scope', '2 Owners']);
      assert.deepEqual((await read('a.docx', docx([paragraph('Keys', 'Heading1'), ...body]))).headings, ['1 Keys']);
    });

    it('names what is wrong with a file', async () => {
      const compound = Buffer.from('d0cf11e0a1b11ae1', 'hex');
      assert.match(
        await reason('a.docx', Buffer.concat([compound, Buffer.from('EncryptedPackage', 'utf16le')])),
        /encrypted/,
      );
      assert.match(await reason('a.docx', compound), /old \.doc format/);
      assert.match(await reason('a.docx', saved('cards.docx').subarray(0, 3000)), /^it is damaged/);
      assert.match(await reason('a.docx', docx([' '.repeat(31 * 2 ** 20)])), /unpacks to over the limit of 30 MB/);
    });
  });

  it("gives a notebook's prose and code, without outputs or pictures", async () => {
    const { doc, headings, examples, text } = await read('churn.ipynb', {
      metadata: { kernelspec: { language: 'R' } },
      cells: [
        { cell_type: 'markdown', source: ['# Churn\n', '![plot](data:image/png;base64,AAAA)\n', '```\n', 'left open'] },
        { cell_type: 'code', source: '# no heading\nfit(x)', outputs: [{ text: ['OUTPUT'] }] },
        { cell_type: 'markdown', source: '## Results' },
        { cell_type: 'code', source: ['%%sql\n', 'select 1'] },
      ],
    });
    assert.deepEqual([doc.title, headings], ['Churn', ['1 Churn', '2 Results']]);
    assert.deepEqual(
      examples.map(({ language }) => language),
      ['', 'r', 'sql'],
    );
    assert.doesNotMatch(text, /OUTPUT|AAAA/);
    assert.match(await reason('a.ipynb', '{"cells": ['), /^it is damaged/);
  });

  describe('API specs', () => {
    it('gives each operation a section, with references resolved, even one to itself', async () => {
      const { doc, headings, section } = await read('src/http.yaml', REFUNDS_API);
      assert.deepEqual([doc.title, doc.type], ['Refunds API', 'api']);
      assert.deepEqual(headings.slice(1), [
        '2 GET /refunds',
        '2 POST /refunds',
        '2 DELETE /refunds/{id}',
        '2 GET /health',
      ]);
      assert.match(
        section('POST /refunds'),
        /`cents` \(integer, required\): Never above the captured amount\n {2}- `parent` \(Refund\)\n\n/,
      );
    });

    it('reads OpenAPI 2, and names a reference to another file without following it', async () => {
      const { section } = await read('a.json', {
        swagger: '2.0',
        parameters: { Id: { name: 'id', in: 'path', type: 'string', required: true } },
        paths: {
          '/a/{id}': {
            parameters: [{ $ref: '#/parameters/Id' }],
            get: { description: '# Notes\nSlow.', responses: { 200: { schema: { $ref: '../other.json' } } } },
          },
        },
      });
      assert.match(section('GET /a/{id}'), /Slow\.[^]*`id` \(string, path, required\)[^]*`200` \(\.\.\/other\.json\)/);
    });

    it('reads AsyncAPI 2 and 3', async () => {
      const messages = { Paid: { payload: { properties: { cents: { type: 'integer' } } } } };
      const message = { $ref: '#/components/messages/Paid' };
      const two = {
        asyncapi: '2.6.0',
        components: { messages },
        channels: { 'order.paid': { subscribe: { message } } },
      };
      assert.match((await read('a.json', two)).section('SUBSCRIBE order.paid'), /`Paid`\n {2}- `cents`/);
      const three = {
        asyncapi: '3.0.0',
        components: { messages },
        channels: { paid: { address: 'order.paid', messages: { message } } },
        operations: { announcePayment: { action: 'send', channel: { $ref: '#/channels/paid' } } },
      };
      assert.match((await read('a.json', three)).section('SEND order.paid'), /announcePayment[^]*`cents`/);
    });

    it('cuts what aliases would expand to millions of fields', async () => {
      const level = (n: number) =>
        `x-${n}: &s${n} { properties: { ${Array.from({ length: 50 }, (_, at) => `f${at}: *s${n - 1}`).join(', ')} } }`;
      const spec = `openapi: 3.1.0\nx-0: &s0 {}\n${[1, 2, 3, 4, 5, 6].map(level).join('\n')}\npaths: { /a: { get: { responses: { 200: { schema: *s6 } } } } }`;
      assert.ok((await read('a.yaml', spec)).text.length < 10_000);
    });

    it('tells a broken spec from a file that only holds one', async () => {
      assert.match(await reason('a.yaml', 'openapi: 3.0.0\npaths: [\n  a: "'), /^it is damaged \(.*\d+:\d+/);
      assert.equal(await converted('a.json', { spec: { openapi: '3.0.0', paths: {} } }), undefined);
    });
  });

  it('finds the headings of plain text, and no markup in it', () => {
    const text =
      'Release steps\n\nFreeze the branch.\n\nROLLBACK\nRun *the* script.\n1. Stop it\n2. Start it\n\n2.1 Checks\n\nAfter <b>\n-----\n';
    assert.deepEqual(
      readDoc('docs/a.txt', text).sections.map(({ level, heading, line }) => `${line} ${level} ${heading}`),
      ['1 1 Release steps', '5 2 ROLLBACK', '10 3 2.1 Checks', '12 2 After <b>'],
    );
  });
});
