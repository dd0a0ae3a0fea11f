import assert from 'node:assert/strict';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { createLibrary } from '../../src/library/library';
import { listenOnLoopback } from '../../src/mcp/loopback';
import { rpc, send, type Sent } from '../support/http';
import { folder } from '../support/workspace';

describe('the loopback MCP endpoint', () => {
  let library, endpoint;
  const post = (sent: Sent) => send(endpoint.url, { key: endpoint.token, ...sent });

  before(async () => {
    const dir = folder({ 'docs/refunds.md': '# Refunds\n\nA refund goes back to the same card.\n' });
    library = createLibrary({ roots: [{ dir }] });
    endpoint = await listenOnLoopback({ library });
  });
  after(async () => {
    await endpoint.close();
    await library.close();
  });

  it('serves a real client that holds the token', async () => {
    const client = new Client({ name: 'test', version: '1' });
    const requestInit = { headers: { Authorization: `Bearer ${endpoint.token}` } };
    await client.connect(new StreamableHTTPClientTransport(new URL(endpoint.url), { requestInit }));
    const result = await client.callTool({ name: 'get_doc', arguments: { doc_path: 'docs/refunds.md' } });
    assert.match(result.content[0].text, /same card/);
    await client.close();
  });

  it('listens on 127.0.0.1 with a token of its own, until it is closed', async () => {
    const other = await listenOnLoopback({ library });
    assert.match(other.url, /^http:\/\/127\.0\.0\.1:\d+\/mcp$/);
    assert.equal((await send(other.url, { key: endpoint.token, json: rpc('ping') })).status, 401);
    assert.equal((await send(other.url, { key: other.token, json: rpc('ping') })).status, 200);
    await other.close();
    await assert.rejects(send(other.url), /ECONNREFUSED|ECONNRESET|hang up/);
  });

  it('writes nothing for a call that was cancelled', async () => {
    const params = { name: 'create_doc', arguments: { type: 'adr', title: 'Unwanted' } };
    const call = rpc('tools/call', params);
    const cancel = { jsonrpc: '2.0', method: 'notifications/cancelled', params: { requestId: call.id } };
    const ask = (json: object) => send(writing.url, { key: writing.token, json });
    const confirm = async () => (await ask(cancel)).status === 202;
    const writing = await listenOnLoopback({ library, allowWrite: true, confirm });
    const answer = await ask(call).finally(() => writing.close());
    assert.match(answer.json.result.content[0].text, /cancelled, so nothing was written/);
    assert.deepEqual(await library.list({ type: 'adr' }), []);
  });

  it('refuses a request without its token', async () => {
    for (const key of [undefined, 'wrong', endpoint.token.slice(1), `${endpoint.token}x`]) {
      assert.equal((await post({ key, json: rpc('tools/list') })).status, 401);
    }
  });

  const foreign = [
    { Host: 'example.com' },
    { Host: '127.0.0.1.example.com' },
    { Host: 'localhost@example.com' },
    { Host: 'example.com', Origin: 'http://example.com' },
    { Origin: 'https://example.com' },
    { Origin: 'http://127.0.0.1:1' },
    { Origin: 'null' },
  ];
  for (const headers of foreign) {
    it(`refuses ${JSON.stringify(headers)}, even with the token`, async () => {
      assert.equal((await post({ headers, json: rpc('tools/list') })).status, 403);
    });
  }

  it('takes its own origin, and any loopback name', async () => {
    const { origin, port } = new URL(endpoint.url);
    for (const headers of [{ Origin: origin }, { Host: `LocalHost:${port}` }, { Host: `[::1]:${port}` }]) {
      assert.equal((await post({ headers, json: rpc('ping') })).status, 200);
    }
  });

  it('answers a bare POST with JSON, without a handshake or an Accept header', async () => {
    const answer = await post({ json: rpc('tools/call', { name: 'get_doc', arguments: { doc_path: 'refunds.md' } }) });
    assert.equal(answer.headers['content-type'], 'application/json');
    assert.match(answer.json.result.content[0].text, /same card/);
  });

  it('accepts a notification without an answer, and answers a batch in order', async () => {
    const notification = { jsonrpc: '2.0', method: 'notifications/initialized' };
    assert.equal((await post({ json: notification })).status, 202);
    const batch = await post({ json: [{ ...rpc('ping'), id: 'a' }, notification, { ...rpc('nothing'), id: 'b' }] });
    assert.deepEqual(
      batch.json.map(({ id, error }) => [id, error?.code]),
      [
        ['a', undefined],
        ['b', -32601],
      ],
    );
  });

  const faults: [string, Sent, number, number][] = [
    ['broken JSON', { body: '{"jsonrpc":' }, 400, -32700],
    ['bytes that are not UTF-8', { body: Buffer.from([0x22, 0xff, 0x22]) }, 400, -32700],
    ['JSON that is no message', { json: { id: 1, method: 'ping' } }, 400, -32600],
    ['null', { json: null }, 400, -32600],
    ['an empty batch', { json: [] }, 400, -32600],
    ['a long batch', { json: Array(21).fill(rpc('ping')) }, 400, -32600],
    ['an unknown method', { json: rpc('tools/sing') }, 200, -32601],
    ['missing params', { json: rpc('tools/call') }, 200, -32602],
    ['an unknown tool', { json: rpc('tools/call', { name: 'sing' }) }, 200, -32602],
    ['another media type', { json: rpc('ping'), headers: { 'Content-Type': 'text/plain' } }, 415, -32000],
    ['an unknown protocol', { json: rpc('ping'), headers: { 'MCP-Protocol-Version': '1999-01-01' } }, 400, -32000],
    ['a GET', {}, 405, -32000],
    ['a body over 1 MB', { body: ' '.repeat(2 ** 20 + 1) }, 413, -32000],
    ['chunks over 1 MB', { body: ' '.repeat(2 ** 21), headers: { 'Transfer-Encoding': 'chunked' } }, 413, -32000],
  ];
  for (const [name, sent, status, code] of faults) {
    it(`answers ${name} with ${status} and ${code}`, async () => {
      const answer = await post(sent);
      assert.deepEqual([answer.status, answer.json.error.code], [status, code]);
    });
  }
});
