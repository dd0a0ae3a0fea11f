import assert from 'node:assert/strict';
import fc from 'fast-check';
import { decode } from '../../src/docs/decode';
import { Lines } from '../../src/docs/lines';

describe('a few lines of a file', () => {
  it('are those of its whole decoded text', () => {
    const piece = fc.constantFrom('plain words', ' ', '\n', '\n', '\r\n', '\r', 'é', 'e\u0301', '数据', '🙂', '\u0085');
    const text = fc.array(piece, { size: 'medium' }).map((pieces) => pieces.join(''));
    const mark = fc.constantFrom('', '\uFEFF');
    const encoding = fc.constantFrom('utf8', 'utf8', 'utf16le', 'latin1');
    const property = fc.property(mark, text, encoding, fc.nat(5), fc.nat(5), (mark, text, encoding, skip, count) => {
      const bytes = Buffer.from(mark + text, encoding);
      const decoded = decode(bytes);
      fc.pre('text' in decoded);
      assert.deepEqual(Lines.of(bytes).take(skip + 1, count), decoded.text.split('\n').slice(skip, skip + count));
    });
    fc.assert(property, { seed: 11, numRuns: 500 });
  });

  it('are none for a binary file', () => {
    assert.equal(Lines.of(Buffer.from([0, 0, 1, 2, 0, 0, 200])), undefined);
  });
});
