import assert from 'node:assert/strict';
import path from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { rpc } from '../support/http';
import { launch, serveData, stopServers, WRITE_KEY } from '../support/server';
import { ensureTools, HAS_TOOLS } from '../support/tools';
import { folder } from '../support/workspace';

/**
 * The other scenarios need a capability that the server does not declare (logging, subscriptions, event streams), or
 * call a tool, resource or prompt of the suite's own sample server by name.
 */
const SCENARIOS = [
  'server-initialize',
  'ping',
  'tools-list',
  'resources-list',
  'prompts-list',
  'completion-complete',
  'dns-rebinding-protection',
];

describe("the team server's MCP endpoint", () => {
  const content = '---\nrelatedCode: [src/pay/**]\n---\n# Refunds\n\nA refund goes back to the same card.\n';
  let server;
  before(async () => {
    server = await serveData(folder());
    await server.sync('shop', { 'docs/adr/0001-refunds.md': content });
  });
  after(stopServers);

  it('gives a real client the read tools, resources and prompts, even with the write key', async () => {
    const client = new Client({ name: 'test', version: '1' });
    const requestInit = { headers: { Authorization: `Bearer ${WRITE_KEY}` } };
    const transport = new StreamableHTTPClientTransport(new URL(`${server.url}/mcp`), { requestInit });
    await client.connect(transport);
    assert.equal(transport.sessionId, undefined);

    const { tools } = await client.listTools();
    assert.deepEqual(new Set(tools.map(({ annotations }) => annotations?.readOnlyHint)), new Set([true]));
    await assert.rejects(client.callTool({ name: 'create_doc', arguments: { type: 'adr', title: 'No' } }));
    const related = await client.callTool({ name: 'find_related_docs', arguments: { code_path: 'shop/src/pay/a.ts' } });
    assert.match(related.content[0].text, /^1\. `shop\/docs\/adr\/0001-refunds\.md`/m);
    const resource = await client.readResource({ uri: 'docs://shop/docs/adr/0001-refunds.md' });
    assert.match(resource.contents[0].text, /same card/);
    const prompt = await client.getPrompt({ name: 'qa', arguments: { question: 'Where does a refund go?' } });
    assert.match(JSON.stringify(prompt.messages), /refund/);
    await client.close();
  });

  it('does not call a glob dead for want of the code that was never pushed', async () => {
    await server.sync('checked', { 'a.md': `${content}![Flow](flow.png)`, 'b.md': '---\ntitle: [\n---\n# B' });
    const { json } = await server.ask('/mcp', { json: rpc('tools/call', { name: 'check_docs' }) });
    assert.deepEqual(json.result.content[0].text.match(/(?<=^\d+\. `)[^`]+/gm), ['checked/b.md']);
  });

  it("answers curl's plain POST with JSON", async () => {
    const json = rpc('tools/call', { name: 'search_docs', arguments: { query: 'refund' } });
    const answer = await server.ask('/mcp', { json, headers: { Accept: '*/*' } });
    assert.match(answer.json.result.content[0].text, /0001-refunds\.md/);
    assert.equal((await server.ask('/mcp', { body: '{' })).json.error.code, -32700);
  });

  for (const scenario of SCENARIOS) {
    it(`passes the conformance scenario ${scenario}`, async function () {
      if (!HAS_TOOLS) this.skip();
      this.timeout(600_000);
      const { node, modules } = ensureTools();
      const suite = path.join(modules, '@modelcontextprotocol/conformance/dist/index.js');
      const { stdout } = await launch([node, suite, 'server', '--url', `${server.url}/mcp`, '--scenario', scenario])
        .ended;
      assert.match(stdout, /Passed: ([1-9]\d*)\/\1, 0 failed/);
    });
  }
});
