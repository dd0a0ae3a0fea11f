import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { pdf, REFUNDS_API } from '../support/documents';
import { contentsOf, pathsOf, run, serveData, stopServers, WRITE_KEY } from '../support/server';
import { folder, git, write } from '../support/workspace';

describe('whydocs push', () => {
  const data = folder();
  let server;
  const push = (dir: string, project: string, args: string[] = [], key = WRITE_KEY) =>
    run(['push', '--url', `${server.url}/`, '--project', project, ...args], { WHYDOCS_WRITE_KEY: key }, dir);

  before(async () => void (server = await serveData(data)));
  after(stopServers);

  it("sends a root's docs with their types, and prunes only when told to", async () => {
    const docs = { 'policies/leave.md': '# Leave\n', 'old.md': '# Old\n' };
    const dir = folder({ ...docs, 'main.ts': '', '.whydocs.json': '{"types":{"policy":["policies/**"]}}' });
    assert.equal((await push(dir, 'shop')).stdout, 'Pushed 2 docs to shop: 2 new, 0 updated, 0 unchanged.\n');
    assert.deepEqual(contentsOf(await server.get('/v1/context/shop')), docs);
    assert.deepEqual(pathsOf((await server.get('/v1/search?q=leave&type=policy')).results), ['shop/policies/leave.md']);

    fs.rmSync(path.join(dir, 'old.md'));
    assert.match((await push(dir, 'shop')).stdout, /1 unchanged\.\n.*--prune would remove:\n {2}old\.md\n$/);
    assert.match((await push(dir, 'shop', ['--prune'])).stdout, /Removed 1 doc:\n {2}old\.md\n$/);
    assert.deepEqual(pathsOf((await server.get('/v1/context/shop')).documents), ['policies/leave.md']);
  });

  it('sends the text of docs that are not markup, with their globs', async () => {
    const files = {
      'api.yaml': REFUNDS_API,
      'cards.pdf': pdf([['Shred them after ninety days.']]),
      'steps.txt': 'Freeze the branch before you tag it.\n',
    };
    const dir = folder({ ...files, '.whydocs.json': '{"relatedCode":{"cards.pdf":["src/**"]}}' }, 'docs');
    assert.match((await push(dir, 'rules')).stdout, /3 new/);
    assert.match((await push(dir, 'rules')).stdout, /3 unchanged/);
    assert.match(
      contentsOf(await server.get('/v1/context/rules'))['cards.pdf'],
      /relatedCode: \["src\/\*\*"\]\n---[^]*ninety/,
    );
    const { results } = await server.get('/v1/search?q=ninety+captured+freeze');
    assert.deepEqual(pathsOf(results).sort(), ['rules/api.yaml', 'rules/cards.pdf', 'rules/steps.txt']);
  });

  it('sends many docs in batches, none of which prunes another', async () => {
    await server.sync('many', { 'old.md': '# Old' });
    const docs = Object.fromEntries(Array.from({ length: 1100 }, (_, n) => [`docs/${n}.md`, `# Doc ${n}\n`]));
    const answer = JSON.parse((await push(folder(docs), 'many', ['--prune', '--json'])).stdout);
    assert.deepEqual([answer.synced, answer.created, pathsOf(answer.orphaned)], [1100, 1100, ['old.md']]);
    assert.deepEqual(contentsOf(await server.get('/v1/context/many')), docs);
    const syncs = git(path.join(data, 'projects/many'), 'log', '-3', '--format=%s').split('\n');
    assert.deepEqual(syncs, ['Sync 100 docs, remove 1', 'Sync 500 docs', 'Sync 500 docs']);
  });

  it('reports a doc that it cannot send, and does not prune it', async () => {
    const dir = folder({ 'a.md': '# A', 'b.md': '# B' });
    await push(dir, 'partly');
    write(dir, { 'b.md': Buffer.alloc(64), 'two\nlines.md': '# C' });
    const { status, stderr } = await push(dir, 'partly', ['--prune']);
    assert.equal(status, 0);
    assert.match(stderr, /Skipped b\.md, because .*binary/);
    assert.match(stderr, /Skipped .*lines\.md/);
    assert.deepEqual(pathsOf((await server.get('/v1/context/partly')).documents), ['a.md', 'b.md']);
  });

  it('says in one line why it failed', async () => {
    const dir = folder({ 'a.md': '# A' });
    const stopped = await serveData(folder());
    await stopped.stop();
    const failures: [Parameters<typeof push>, number, RegExp][] = [
      [[dir, 'x', [], ''], 2, /Set WHYDOCS_WRITE_KEY/],
      [[dir, 'x', [], 'wrong'], 1, /answered 401: The key is missing or wrong/],
      [[dir, '../x'], 2, /cannot name a project/],
      [[dir, 'x', ['--url', 'docs']], 2, /--url must be/],
      [[dir, 'x', ['--url', stopped.url]], 1, /did not answer.*ECONNREFUSED/],
      [[folder(), 'x', ['--prune']], 1, /no docs to push/],
    ];
    for (const [args, status, message] of failures) {
      const result = await push(...args);
      assert.match(result.stderr, new RegExp(`^whydocs: .*${message.source}.*\n$`));
      assert.equal(result.status, status);
    }
  });

  it('waits out a busy proxy, and follows no redirect', async () => {
    const statuses = [429, 307];
    const proxy = http.createServer((request, response) => {
      request.resume();
      response.writeHead(statuses.shift()!, { 'Retry-After': '1', Location: server.url + request.url }).end();
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    const { stderr } = await push(folder({ 'a.md': '# A' }), 'moved', [
      '--url',
      `http://127.0.0.1:${proxy.address().port}`,
    ]);
    proxy.close();
    assert.match(stderr, /answered 429.*Waiting 1 s\.\n.*answered 307/);
    assert.equal((await server.ask('/v1/context/moved')).status, 404);
  });
});
