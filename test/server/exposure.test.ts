import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { rpc } from '../support/http';
import { READ_KEY, serve, serveData, stopServers } from '../support/server';
import { folder } from '../support/workspace';

const GIF = 'GIF89a';

describe('what the team server gives away', () => {
  afterEach(stopServers);

  it('serves the images that a doc shows, to readers, and no other file', async () => {
    const names = ['shown.gif', 'ignored.gif', 'link-out.gif', 'link-in.gif', '../beside.gif'];
    const doc = names.map((name) => `![](${name})`).join('\n');
    const gifs = Object.fromEntries(['shown', 'ignored', 'unshown', '../beside'].map((name) => [`${name}.gif`, GIF]));
    const root = folder({ ...gifs, 'a.md': doc, '.gitignore': 'ignored.gif', 'notes.cfg': 'private' }, 'shop');
    fs.symlinkSync('../beside.gif', path.join(root, 'link-out.gif'));
    fs.symlinkSync('notes.cfg', path.join(root, 'link-in.gif'));
    const server = await serveData(folder(), ['--root', root], { WHYDOCS_API_KEY: READ_KEY });
    await server.sync('pushed', { 'b.md': '![](../shop/unshown.gif)' });
    const ask = (name: string, from = 'shop/a.md', headers = {}) =>
      server.ask(`/images/shop/${encodeURIComponent(name)}?doc=${from}`, { key: READ_KEY, headers });

    const { text, headers } = await ask('shown.gif');
    assert.deepEqual([text, headers['content-type']], [GIF, 'image/gif']);
    assert.equal((await ask('shown.gif', 'shop/a.md', { 'If-None-Match': headers.etag })).status, 304);
    assert.equal((await server.ask('/images/shop/shown.gif?doc=shop/a.md')).status, 401);
    for (const name of [...names.slice(1), 'unshown.gif', 'notes.cfg'])
      assert.equal((await ask(name)).status, 404, name);
    assert.equal((await ask('unshown.gif', 'pushed/b.md')).status, 404);
  });

  it('names none of its folders in a refusal', async () => {
    const [root, data] = [folder({ 'a.md': '# A' }, 'shop'), folder()];
    const server = await serveData(data, ['--root', root]);
    await server.sync('pushed', { 'b.md': '# B' });
    const call = (name: string, input: object) =>
      server.ask('/mcp', { json: rpc('tools/call', { name, arguments: input }) });
    const refusals = () =>
      Promise.all([
        server.ask('/docs/..%2F..%2Fx.md'),
        server.ask('/resources/%2Fx.md'),
        server.ask('/images/a.png?doc=/x.md'),
        server.ask('/mcp', { json: rpc('resources/read', { uri: 'docs://%2Fx.md' }) }),
        call('get_doc', { doc_path: '/x.md' }),
        call('find_related_docs', { file_path: '/x.ts' }),
        call('get_doc_history', { doc_path: 'shop/a.md' }),
        call('get_doc', { doc_path: 'pushed/b.md', revision: 'none' }),
      ]);
    const answers = await refusals();
    assert.match(answers[4].text, /outside the workspace \(shop, pushed\)/);
    fs.rmSync(root, { recursive: true });
    answers.push(await server.ask('/v1/reindex', { method: 'POST', key: 'the-write-key' }), ...(await refusals()));
    for (const { text } of answers) assert.doesNotMatch(text, /whydocs-test-/);
  });

  it('limits an IPv6 /64 as one client, and an IPv4 address in either spelling', async () => {
    const server = await serve(['--root', folder({ 'a.md': '# A' }), '--rate-limit', '1', '--trust-proxy']);
    const clients = [
      '2001:db8::1',
      '2001:DB8:0:0:ffff::2',
      '2001:db8:0:1::1',
      '::ffff:192.0.2.1',
      '192.0.2.1',
      '::ffff:192.0.2.2',
    ];
    const statuses = [];
    for (const client of clients)
      statuses.push((await server.ask('/', { headers: { 'X-Forwarded-For': client } })).status);
    assert.deepEqual(statuses, [200, 429, 200, 200, 429, 200]);
  });

  it('counts ten images as one request, unless they are refused', async () => {
    const server = await serve(['--root', folder({ 'a.md': '![](a.gif)', 'a.gif': GIF }), '--rate-limit', '2']);
    const statuses = [];
    for (const name of ['b', ...'a'.repeat(11)])
      statuses.push((await server.ask(`/images/${name}.gif?doc=a.md`)).status);
    assert.deepEqual(statuses, [404, ...Array(10).fill(200), 429]);
  });
});
