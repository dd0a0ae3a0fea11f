import assert from 'node:assert/strict';
import fc from 'fast-check';
import { readDoc } from '../../../src/docs/read-doc';
import { termsOf, tokensOf, wordsOf } from '../../../src/search/analysis/tokenizer';
import { ForwardIndexBuilder } from '../../../src/search/index/forward-index-builder';
import { isMark, LINE, wordOf } from '../../../src/search/index/forward-index';
import { Vocabulary } from '../../../src/search/index/vocabulary';

describe('text analysis', () => {
  const cases = {
    'How do I retry the connections?': 'retri connect',
    getURLsForHTTPServer: 'geturlsforhttpserv get url http server',
    'data.read_csv': 'readcsv datareadcsv data read csv',
    'real\\-time': 'realtim real time',
    'v1.0.21.': '1.0.21 v1.0.21',
    'C++, C# and C': 'c++ c# c',
    'Straße Crème ＡＰＩ': 'strass creme api',
    'ADR-0015': 'adr0015 adr 15',
    数据库: '数据 据库 数 据 库',
    '`a|b=key`': 'b key',
  };
  for (const [text, terms] of Object.entries(cases)) {
    it(`reads ${text}`, () => assert.equal(termsOf(text).join(' '), terms));
  }

  it('reads the spellings of one identifier alike', () => {
    for (const spelling of ['maxRetries', 'MAX_RETRIES', 'max-retries']) {
      assert.deepEqual(termsOf(spelling), termsOf('max_retries'));
    }
  });

  it('drops encoded data', () => assert.deepEqual(termsOf(`logo ${'QUJD'.repeat(100)}`), ['logo']));

  const pieces = ['a', 'Bc', 'DE', 'C', 's', '7', '.', '-', '_', '\\', '+', '#', ' ', '’', 'é', '数', '𠮷', '한', '😀'];
  const line = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 40 });

  it('reads a word the same whether or not its neighbours are ASCII', () => {
    fc.assert(
      fc.property(line, (text) => assert.deepEqual(tokensOf(`${text} é`), [...tokensOf(text), 'é'])),
      { seed: 1, numRuns: 1000 },
    );
  });

  it('indexes a doc by the words that a query would make of it', () => {
    const vocabulary = new Vocabulary();
    const builder = new ForwardIndexBuilder(vocabulary);
    const check = (text) => {
      const entries = [...builder.build(readDoc('a.md', `x ${text}`))];
      const written = entries.slice(entries.indexOf(LINE)).filter((entry) => !isMark(entry));
      const words = tokensOf(`x ${text}`)
        .map(wordsOf)
        .flatMap(({ parts, wholes }) => [...wholes, ...parts]);
      assert.deepEqual(
        written.map((entry) => vocabulary.strings.get(wordOf(entry))),
        words,
      );
    };
    fc.assert(fc.property(line, check), { seed: 2, numRuns: 2000 });
    // More distinct words than the token cache holds, and then the same again.
    const many = Array.from({ length: 140_000 }, (_, count) => `w${count}`).join(' ');
    check(`${many} w1 w139999`);
  });
});
