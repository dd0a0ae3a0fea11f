import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { contentsOf, pathsOf, run, serve, serveData, stopServers, WRITE_KEY } from '../../support/server';
import { commit, eventually, folder, git, write } from '../../support/workspace';

const start = (data: string, env = {}) =>
  run(['serve', '--port', '0', '--data', data], { WHYDOCS_WRITE_KEY: WRITE_KEY, ...env });

/** Data as format 1 has it. Every later version must open this: add a function for a new format, and never edit it. */
function writtenInFormat1() {
  const data = folder({ 'whydocs-data.json': '{"format":1}\n', 'projects/shop/notes.md': 'Old notes' }, 'data');
  const shop = path.join(data, 'projects/shop');
  commit(
    shop,
    `Sync 2 docs

{"doc_type":"doc","doc_key":"notes","file_path":"notes.md","title":"notes","version":1,"updated_at":"2025-01-01T00:00:00.000Z"}
{"doc_type":"policy","doc_key":"returns","file_path":"docs/refunds.md","title":"Refunds","version":1,"updated_at":"2025-01-01T00:00:00.000Z","type_given":true}`,
    {
      'docs/refunds.md': '# Refunds\n\nWithin 14 days.\n',
      '.whydocs.json': '{"types":{"policy":["docs/refunds.md"]}}\n',
    },
  );
  fs.rmSync(path.join(shop, 'notes.md'));
  commit(
    shop,
    `Sync 1 doc, remove 1

{"doc_type":"doc","doc_key":"notes","file_path":"notes.md","title":"notes","version":1,"updated_at":"2025-02-01T00:00:00.000Z","deleted":true}
{"doc_type":"policy","doc_key":"returns","file_path":"docs/refunds.md","title":"Refunds","version":2,"updated_at":"2025-02-01T00:00:00.000Z","type_given":true}`,
    { 'docs/refunds.md': '# Refunds\n\nWithin 30 days.\n' },
  );
  return data;
}

describe('the data folder', () => {
  afterEach(stopServers);

  it('opens data written in format 1, and goes on from it', async () => {
    const server = await serveData(writtenInFormat1());
    const updated_at = '2025-02-01T00:00:00.000Z';
    const address = { doc_type: 'policy', doc_key: 'returns', file_path: 'docs/refunds.md' };
    assert.deepEqual(await server.get('/v1/context/shop?since=2025-01-15'), {
      project: 'shop',
      documents: [{ ...address, title: 'Refunds', version: 2, updated_at, content: '# Refunds\n\nWithin 30 days.\n' }],
      deleted: [{ doc_type: 'doc', doc_key: 'notes', file_path: 'notes.md', deleted_at: updated_at }],
      updated_at,
    });
    assert.match((await server.get('/v1/context/shop/policy/returns?version=1')).content, /14 days/);
    assert.equal((await server.get('/v1/search?q=refunds')).results[0].type, 'policy');
    await server.sync('shop', { 'notes.md': 'New notes' });
    assert.equal((await server.get('/v1/context/shop/doc/notes')).version, 2);
  });

  it('is made and stamped at the first start', async () => {
    const data = path.join(folder(), 'new/data');
    await (await serveData(data)).stop();
    assert.deepEqual(fs.readdirSync(data), ['projects', 'whydocs-data.json']);
    assert.equal(fs.readFileSync(path.join(data, 'whydocs-data.json'), 'utf8'), '{"format":1}\n');
  });

  const refused: [string, Record<string, string>, RegExp][] = [
    ['a newer format', { 'whydocs-data.json': '{"format":2}' }, /format 2.*up to format 1.*Upgrade/],
    ['a damaged stamp', { 'whydocs-data.json': '{"for' }, /is damaged/],
    ["someone else's projects", { 'projects/thesis/draft.md': 'Mine' }, /is not the server's/],
  ];
  for (const [name, files, message] of refused) {
    it(`refuses ${name}, and changes nothing`, async () => {
      const data = folder(files);
      const before = fs.readdirSync(data, { recursive: true });
      for (const env of [{}, { WHYDOCS_WRITE_KEY: undefined }]) {
        const { status, stderr } = await start(data, env);
        assert.notEqual(status, 0);
        assert.match(stderr, message);
      }
      assert.deepEqual(fs.readdirSync(data, { recursive: true }), before);
    });
  }

  it('has one writer at a time, while a copy of it opens', async () => {
    const data = folder();
    await (await serveData(data)).sync('shop', { 'a.md': '# A' });
    assert.match((await start(data)).stderr, /already writes to/);
    const copy = folder();
    fs.cpSync(data, copy, { recursive: true });
    assert.deepEqual(contentsOf(await (await serveData(copy)).get('/v1/context/shop')), { 'a.md': '# A' });
  });

  it('is restored from a git clone of each project, with every version', async () => {
    const backup = folder();
    git(backup, 'clone', '-q', '--mirror', path.join(writtenInFormat1(), 'projects/shop'), 'shop.git');
    const data = folder({ 'whydocs-data.json': '{"format":1}\n' });
    git(data, 'clone', '-q', path.join(backup, 'shop.git'), 'projects/shop');
    const server = await serveData(data);
    assert.match((await server.get('/v1/context/shop/policy/returns?version=1')).content, /14 days/);
    assert.equal((await server.sync('shop', { 'a.md': '# A' })).status, 200);
  });

  it('mends what a crash left, and serves the rest beside a damaged project', async () => {
    const data = writtenInFormat1();
    commit(path.dirname(data), 'A repository around the data', { 'outer.txt': 'Mine' });
    write(data, {
      'projects/shop/docs/refunds.md': 'Half wri',
      'projects/shop/stray.md': '# Stray',
      'projects/shop/.git/index': 'torn',
      'projects/shop/.git/index.lock': '',
      'projects/damaged/kept.md': '# Kept',
    });
    const server = await serveData(data);
    assert.match((await server.ask('/resources/shop/docs/refunds.md')).text, /30 days/);
    assert.equal((await server.ask('/resources/shop/stray.md')).status, 404);
    assert.match(server.output.stderr, /error The project damaged cannot be loaded/);
    assert.equal((await server.sync('damaged', { 'a.md': '# A' })).status, 400);
    assert.deepEqual(fs.readdirSync(path.join(data, 'projects/damaged')), ['kept.md']);
  });

  it('says so where git is missing', async () => {
    assert.match((await start(writtenInFormat1(), { PATH: folder() })).stderr, /git cannot be run.*Install git/);
  });

  it("lets a replica follow the writer's syncs", async () => {
    const data = folder();
    const replica = await serve(['--data', data, '--rate-limit', '0']);
    assert.deepEqual(fs.readdirSync(data), []);
    const writer = await serveData(data);
    await writer.sync('shop', { 'a.md': 'Pelican' });
    assert.deepEqual(contentsOf(await replica.get('/v1/context/shop')), { 'a.md': 'Pelican' });
    await writer.sync('shop', { 'b.md': 'Heron' }, { prune: true });
    await eventually(async () => {
      assert.deepEqual(pathsOf((await replica.get('/v1/search?q=heron+pelican')).results), ['shop/b.md']);
    });
    const tags = await Promise.all(
      [writer, replica].map(async (it) => (await it.ask('/v1/context/shop')).headers.etag),
    );
    assert.equal(tags[0], tags[1]);
  });
});
