import assert from 'node:assert/strict';
import { readDoc } from '../../../src/docs/read-doc';

const decision = (text: string, ending = 'md') => readDoc(`adr/0002-x.${ending}`, text).doc;

describe('status', () => {
  const wordings = [
    ['## Status\n\nAccepted (by consensus) & implemented', 'accepted'],
    ['## Status\n\n{ accepted }', 'accepted'],
    ['## 1. Status: In review', 'proposed'],
    ['- **Status:** Proposed, not implemented yet', 'proposed'],
    ['* Status: declined', 'rejected'],
    ['| Field | Value |\n| --- | --- |\n| **Status** | Deprecated |', 'deprecated'],
    ['| Author | Status | Date |\n| --- | --- | --- |\n| Team | Approved | 2024-01-15 |', 'accepted'],
    ['**Status**: ✅ Accepted', 'accepted'],
    ['## Status\n\nAccepted\n\nSuperceded by [Queues](0003-queues.md)', 'superseded'],
    ['> **Note:** This ADR is superseded by ADR-7.\n\n## Status\n\nAccepted', 'superseded'],
    ['## Status\n\nAccepted\n\nPartially superseded by ADR-7', 'accepted'],
    ['Status: Accepted\nSuperseded by: none', 'accepted'],
    ['## Status\n\nNot implemented', undefined],
    ['## Status\n\n{proposed | accepted | rejected}', undefined],
    ['## Status codes\n\nAccepted is 202.', undefined],
    ['```\nstatus: accepted\n```', undefined],
  ];
  for (const [text, status] of wordings) {
    it(`reads ${JSON.stringify(text)} as ${status}`, () =>
      assert.equal(decision(`# Title\n\n${text}\n`).status, status));
  }

  it('reads a reStructuredText section, with its date', () => {
    const doc = decision('Title\n#####\n\nStatus\n******\n\n**Provisional** *2023-06-09*\n', 'rst');
    assert.deepEqual([doc.status, doc.date], ['proposed', '2023-06-09']);
  });

  it('takes the status of the folder that a decision is filed in', () => {
    assert.equal(readDoc('rfcs/rejected/0002-x.md', '# X').doc.status, 'rejected');
  });

  it('finds no status in the Status section of an API doc', () => {
    assert.equal(
      readDoc('api/jobs.md', '# Jobs\n\n## Status\n\nPending until a worker starts.\n').doc.status,
      undefined,
    );
  });

  it('finds the date in a line, a changelog or the file name', () => {
    assert.equal(decision('# T\n\nDate: 15 January 2024\n').date, '2024-01-15');
    assert.equal(decision('# T\n\n## Changelog\n\n- 2024-01-15: first draft\n- 2024-02-20: more\n').date, '2024-01-15');
    assert.equal(readDoc('adr/20240115-x.md', '# T\n').doc.date, '2024-01-15');
  });

  it('finds what a decision supersedes, and no more', () => {
    const supersedes = (text: string) => decision(`# T\n\n## Status\n\nAccepted\n\n${text}\n`).supersedes;
    assert.deepEqual(supersedes('Supersedes [1. See. This](0001-a.md) and ADR-4; see also ADR-9'), [
      '0001-a.md',
      'ADR-4',
    ]);
    assert.deepEqual(supersedes('Supersedes: none'), []);
    assert.deepEqual(supersedes('Supersedes section 3 of ADR-4'), []);
    assert.deepEqual(decision('---\nsupersedes: [3, ADR-4]\n---\n').supersedes, ['3', 'ADR-4']);
  });

  it("reads a runbook's severity", () => {
    assert.equal(readDoc('runbooks/a.md', '# A\n\n**Severity:** SEV-1 (page)\n').doc.severity, 'SEV-1');
  });
});
