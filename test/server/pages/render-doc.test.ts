import assert from 'node:assert/strict';
import fc from 'fast-check';
import { readDoc } from '../../../src/docs/read-doc';
import { hrefOf } from '../../../src/server/pages/addresses';
import { renderDoc } from '../../../src/server/pages/render-doc';

const paths = new Set([
  'shop/README.md',
  'shop/docs/a.md',
  'shop/docs/b.rst',
  'shop/docs/api/index.md',
  'shop/ops/c.md',
]);
const base = { path: 'shop/docs/a.md', prefix: 'shop/', paths };
const render = (text: string, path = base.path) => renderDoc(readDoc(path, text), base);

describe("a doc's links", () => {
  const cases = {
    'b.rst': '/docs/shop/docs/b.rst',
    './b.html?x=1#Top': '/docs/shop/docs/b.rst#Top',
    'api/': '/docs/shop/docs/api/index.md',
    '..': '/docs/shop/README.md',
    '/ops/c.md': '/docs/shop/ops/c.md',
    '/api': '/docs/shop/docs/api/index.md',
    '../ops': '/?category=shop%2Fops',
    'https://example.com/a.md': 'https://example.com/a.md',
    '../src/main.ts': undefined,
    '//example.com': undefined,
    'file:///a.md': undefined,
  };
  for (const [target, href] of Object.entries(cases)) {
    it(`lead from ${target} to ${href ?? 'nowhere'}`, () => assert.equal(hrefOf(target, base), href));
  }
});

describe('a rendered doc', () => {
  it("has the title for front matter, and its sections' anchors", () => {
    const html = render('---\ntitle: Plan\n---\n## Step\n\n## Step\n\n## Last {#end}\n\n<h2>Raw</h2>\n');
    assert.match(
      html,
      /^<h1>Plan<\/h1>\n<h2 id="step">Step<\/h2>\n<h2 id="step-1">Step<\/h2>\n<h2 id="end">Last<\/h2>/,
    );
    assert.match(html, /<p id="raw">&lt;h2&gt;Raw/);
  });

  it('has real headings and links in reStructuredText', () => {
    const html = render('====\nPlan\n====\n\nSee `this <a.md>`_.\n\nNext\n----\n\nDone.\n', 'shop/docs/b.rst');
    assert.match(
      html,
      /^<h1 id="plan">Plan<\/h1><pre class="source">See `this &lt;<a href="\/docs\/shop\/docs\/a.md">/,
    );
    assert.match(html, /<h2 id="next">Next<\/h2><pre class="source">Done\.<\/pre>$/);
  });

  it('holds only harmless tags and addresses, whatever the text', () => {
    const pieces = [
      '<script>',
      '<img src=x ',
      '"',
      '>',
      '<',
      '[a](',
      '![b](',
      ')',
      'javascript:x',
      'https://example.com/',
    ];
    const marks = [
      '\n',
      '\n\n',
      '# ',
      '= ',
      '\n====\n',
      '```',
      '`',
      '`_',
      ' {#',
      '}',
      '<a id="',
      ' onload=x',
      '&quot;',
    ];
    const text = fc.array(fc.constantFrom(...pieces, ...marks), { maxLength: 25 }).map((parts) => parts.join(''));
    const harmless =
      /<\/?(?:h\d|p|pre|code|a|span|em|strong|blockquote)(?: (?:id|class|title|href(?=="(?:\/|#|https?:)))="[^"<>]*")*>/g;
    fc.assert(
      fc.property(text, fc.constantFrom('a.md', 'a.mdx', 'a.rst', 'a.adoc'), (source, path) => {
        assert.doesNotMatch(render(source, path).replace(harmless, ''), /[<>]/);
      }),
      { seed: 8, numRuns: 2000 },
    );
  });
});
