import assert from 'node:assert/strict';
import { tallyOf } from '../editor/harness/host-suite';

describe('the verdict on a suite in the extension host', () => {
  it('is its closing line', () => {
    assert.deepEqual(tallyOf('  ✔ a\n  ✘ b\nError\nhost: 1 passed, 1 failed\n'), { passed: 1, failed: 1 });
  });

  it('is a failure where the host died before that line', () => {
    assert.deepEqual(tallyOf('  ✔ a\n  ✔ b\n'), { passed: 2, failed: 1 });
    assert.deepEqual(tallyOf(''), { passed: 0, failed: 1 });
  });
});
