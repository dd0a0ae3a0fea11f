import assert from 'node:assert/strict';
import { isGone, KEEPS_GONE_TOOLS, mcpTools, startMcp } from './mcp';
import { at, found, invoke, listed, open, set } from './workspace';

describe('language-model tools', () => {
  it('search the docs', async () => {
    assert.equal(listed(await invoke('whydocs_search_docs', { query: 'mask digits' }))[0], 'docs/compliance/cards.md');
  });

  it('read one section of a doc', async () => {
    const text = await invoke('whydocs_get_doc', { doc_path: 'docs/compliance/cards.md', sections: ['Storage'] });
    assert.match(text, /Never store a card number/);
    assert.doesNotMatch(text, /last four digits/);
  });

  it('find the docs of a named file, and of the active file where none is named', async () => {
    await open('src/pay/charge.ts');
    const named = await invoke('whydocs_find_related_docs', { code_path: 'src/pay/ledger.ts' });
    assert.ok(listed(named).includes('docs/adr/0001-floats.md'));
    assert.ok(listed(await invoke('whydocs_find_related_docs', {})).includes('docs/compliance/cards.md'));
  });

  it('say what is wrong with their input', async () => {
    await assert.rejects(invoke('whydocs_find_related_docs', {}), /No file is active.*code_path/);
    await assert.rejects(invoke('whydocs_search_docs', { query: 7 }), /query/);
    await assert.rejects(invoke('whydocs_get_doc', { doc_path: 'docs/compliance/crads.md' }), /cards\.md/);
  });

  it('refuse to run where agentAccess is mcp', async () => {
    await set('agentAccess', 'mcp');
    await assert.rejects(invoke('whydocs_search_docs', { query: 'cents' }), /agentAccess/);
    await startMcp();
  });
});

describe("VS Code's own MCP client", () => {
  it('starts the server and calls its tools', async () => {
    await startMcp();
    const call = (tool: string, input = {}) => invoke(`mcp_whydocs_${tool}`, input);
    assert.equal(listed(await call('search_docs', { query: 'pennies' }))[0], 'docs/adr/0002-cents.md');
    assert.match(await call('get_doc', { doc_path: 'ADR-2' }), /count cents/);
    assert.match(await call('find_related_docs', { code_path: at('src/pay/charge.ts') }), /cards\.md/);
    assert.equal(listed(await call('list_adrs')).length, 4);
    assert.deepEqual(listed(await call('list_runbooks')), ['docs/runbooks/declines.md']);
    assert.equal(listed(await call('list_docs')).length, 7);
  });

  it('is offered create_doc only while allowWrite is on', async () => {
    await startMcp();
    assert.ok(!mcpTools().includes('create_doc'));
    await set('allowWrite', true);
    await startMcp((tools) => tools.includes('create_doc'));
    await set('allowWrite', false);
    await startMcp((tools) => KEEPS_GONE_TOOLS || !tools.includes('create_doc'));
  });

  it('loses the server where agentAccess is tools', async () => {
    await startMcp();
    await set('agentAccess', 'tools');
    await isGone('search_docs');
    assert.deepEqual(await found('pennies'), ['docs/adr/0002-cents.md']);
  });
});
