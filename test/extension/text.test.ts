import assert from 'node:assert/strict';
import { PROGRESS } from '../../src/extension/features/agents/progress';
import { withoutIcons, withoutLinks } from '../../src/extension/ui/plain-text';

describe("the editor's texts", () => {
  it("let no doc's words become an icon or a command link", () => {
    assert.equal(withoutIcons('Run $(make) in $(pwd -P)'), 'Run \\$(make) in $(pwd -P)');
    assert.equal(withoutLinks('Bad key [x](command:y)'), 'Bad key [x] (command:y)');
  });

  it('tell the chat what a tool is doing, whatever its input', () => {
    assert.equal(PROGRESS.search_docs({ query: 'refunds' }), 'Searching the docs for “refunds”');
    assert.equal(PROGRESS.get_doc({ doc_path: 'ADR-2', sections: ['Decision'] }), 'Reading “Decision” in ADR-2');
    assert.equal(PROGRESS.get_doc({ doc_path: 7, sections: null }), 'Reading a doc');
    assert.equal(PROGRESS.find_related_docs({ code_path: 'C:\\shop\\pay.ts' }), 'Finding the docs that govern pay.ts');
  });
});
