import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { rpc } from '../../support/http';
import { contentsOf, pathsOf, serveData, stopServers, WRITE_KEY } from '../../support/server';
import { folder, git } from '../../support/workspace';

describe('sync', () => {
  const data = folder({}, 'data');
  let server;
  const repository = (name: string) => path.join(data, 'projects', name);
  const found = async (query: string) => pathsOf((await server.get(`/v1/search?q=${query}`)).results);
  const tool = async (name: string, args: object) =>
    (await server.ask('/mcp', { json: rpc('tools/call', { name, arguments: args }) })).json.result.content[0].text;

  before(async () => {
    // A user's own git settings must not reach the stored docs.
    const HOME = folder({ '.gitconfig': '[core]\nautocrlf = true\n[commit]\ngpgsign = true\n' });
    server = await serveData(data, [], { HOME });
  });
  after(stopServers);

  it('counts what it created, updated and left, and makes no version of unchanged content', async () => {
    const first = await server.sync('counts', { 'a.md': '# A', 'b.md': '# B' });
    const nothingElse = { orphaned: [], pruned: 0, skipped: [] };
    assert.deepEqual(first.json, { synced: 2, created: 2, updated: 0, unchanged: 0, ...nothingElse });
    const files = { 'a.md': '# A', 'b.md': '# B, again', 'c.md': '# C' };
    const second = await server.sync('counts', files);
    assert.deepEqual(second.json, { synced: 3, created: 1, updated: 1, unchanged: 1, ...nothingElse });
    assert.equal((await server.sync('counts', files)).json.unchanged, 3);

    const { documents } = await server.get('/v1/context/counts');
    assert.deepEqual(
      documents.map(({ version }) => version),
      [1, 2, 1],
    );
    assert.equal(git(repository('counts'), 'log', '--format=%s'), 'Sync 2 docs\nSync 2 docs');
    assert.equal(git(repository('counts'), 'status', '--porcelain'), '');
  });

  it('keeps odd names and contents exactly, as files in git', async () => {
    const files = {
      'a b/"quoted" #1 [x] 100%.md': '\uFEFF# Marked\r\n\r\nWindows lines\r\n',
      '文档/😀.md': 'data 5\ndone\n',
      '-dash/:(glob)*.md': '',
      '.github/CONTRIBUTING.md': '# {"file_path":"x"}\u2028',
    };
    assert.equal((await server.sync('odd', files)).json.created, 4);
    const context = await server.get('/v1/context/odd');
    assert.deepEqual(contentsOf(context), files);
    await server.sync('odd', Object.fromEntries(Object.keys(files).map((name) => [name, 'later'])));
    for (const { doc_type, doc_key, file_path } of context.documents) {
      const old = await server.get(`/v1/context/odd/${doc_type}/${encodeURIComponent(doc_key)}?version=1`);
      assert.equal(old.content, files[file_path]);
      assert.equal(fs.readFileSync(path.join(repository('odd'), file_path), 'utf8'), 'later');
      assert.equal((await server.ask(`/resources/odd/${encodeURIComponent(file_path)}`)).text, 'later');
    }
    git(repository('odd'), 'fsck', '--strict');
  });

  it('reports orphans, and removes them only with prune', async () => {
    await server.sync('orphans', { 'keep.md': '# Keep', 'old/gone.md': '# Gone\n\nWalrus' });
    const orphaned = [{ doc_type: 'doc', doc_key: 'gone', file_path: 'old/gone.md' }];
    assert.deepEqual((await server.sync('orphans', {}, { known_paths: ['keep.md'] })).json.orphaned, orphaned);
    assert.deepEqual(await found('walrus'), ['orphans/old/gone.md']);

    const pruned = await server.sync('orphans', {}, { known_paths: ['./keep.md'], prune: true });
    assert.deepEqual([pruned.json.orphaned, pruned.json.pruned], [orphaned, 1]);
    assert.deepEqual(pathsOf((await server.get('/v1/context/orphans')).documents), ['keep.md']);
    assert.deepEqual(await found('walrus'), []);
  });

  it('lets a pruned file give way to a folder of its name, and back', async () => {
    for (const file of ['a.md', 'a.md/b.md', 'a.md']) {
      assert.equal((await server.sync('swap', { [file]: '# Ocelot' }, { prune: true })).status, 200);
      assert.deepEqual(await found('ocelot'), [`swap/${file}`]);
    }
  });

  it('is seen by the very next read, on every front', async () => {
    for (const animal of ['aardvark', 'buffalo', 'cheetah', 'dolphin', 'elephant']) {
      await server.sync('fresh', { 'docs/zoo.md': `# Zoo\n\n${animal}` });
      assert.deepEqual(await found(animal), ['fresh/docs/zoo.md']);
      assert.match(await tool('get_doc', { doc_path: 'fresh/docs/zoo.md' }), new RegExp(animal));
      assert.match((await server.get('/v1/context/fresh/doc/zoo')).content, new RegExp(animal));
    }
    assert.equal((await tool('get_doc_history', { doc_path: 'fresh/docs/zoo.md' })).match(/Sync 1 doc/g).length, 5);
  });

  it('gives colliding names keys of their own, which stay', async () => {
    const keys = async () => (await server.get('/v1/context/keys')).documents.map(({ doc_key }) => doc_key);
    await server.sync('keys', { 'b/x/notes.md': '1', 'a/x/notes.md': '2', 'notes.md': '3', 'notes.rst': '4' });
    assert.deepEqual(await keys(), ['x-notes', 'b-x-notes', 'notes', 'notes-2']);
    await server.sync('keys', { 'b/x/notes.md': 'changed' }, { prune: true });
    assert.deepEqual(await keys(), ['b-x-notes']);
  });

  it("takes the sender's type, key and title, and search agrees on the type", async () => {
    const doc = { file_path: '!x/[plan] {a,b}.md', content: 'Narwhal', doc_type: 'roadmap', doc_key: 'q3/plan' };
    await server.sync('given', {}, { documents: [{ ...doc, title: 'Plan', file_sha: 'abc' }] });
    assert.equal((await server.get('/v1/context/given/roadmap/q3/plan')).title, 'Plan');
    assert.equal((await server.get('/v1/search?q=narwhal&type=roadmap')).results.length, 1);

    const retyped = await server.sync('given', {}, { documents: [{ ...doc, doc_type: 'guide' }] });
    assert.equal(retyped.json.updated, 1);
    assert.equal((await server.get('/v1/context/given/guide/q3/plan')).version, 1);
    assert.equal((await server.get('/v1/search?q=narwhal')).results[0].type, 'guide');
  });

  it('reports a doc that is stored but cannot be indexed', async () => {
    const { json } = await server.sync('skips', {
      'node_modules/a.md': '# A',
      'binary.md': '\0\0\0\0',
      'ok.md': '# Ok',
    });
    assert.deepEqual(pathsOf(json.skipped), ['node_modules/a.md', 'binary.md']);
    assert.match(json.skipped[1].reason, /binary/);
  });

  it('never mixes concurrent syncs, for a reader either', async () => {
    const state = (n: number) => Object.fromEntries(['a', 'b', 'c', `own-${n}`].map((it) => [`${it}.md`, `${n}`]));
    const syncs = Array.from({ length: 12 }, (_, n) => server.sync('busy', state(n), { prune: true }));
    await Promise.race(syncs);
    let done = false;
    const all = Promise.all(syncs).finally(() => (done = true));
    do {
      const contents = contentsOf(await server.get('/v1/context/busy'));
      assert.deepEqual(contents, state(Number(contents['a.md'])));
    } while (!done);
    assert.deepEqual(new Set((await all).map(({ status }) => status)), new Set([200]));
    assert.equal((await server.get('/v1/context/busy/doc/a')).version, 12);
  });

  describe('refuses the whole of a bad request', () => {
    const snapshot = () => fs.readdirSync(path.dirname(data), { recursive: true }).sort();
    let untouched;
    before(async () => {
      await server.sync('guarded', { 'a.md': '# A' });
      untouched = snapshot().filter((file) => !file.includes('.git/'));
    });
    afterEach(async () => {
      assert.deepEqual(
        snapshot().filter((file) => !file.includes('.git/')),
        untouched,
      );
      assert.deepEqual(contentsOf(await server.get('/v1/context/guarded')), { 'a.md': '# A' });
    });

    const paths = [
      ...[
        '../out.md',
        'x/../../out.md',
        `${data}/out.md`,
        'C:/out.md',
        '..\\out.md',
        'x//y.md',
        '',
        'x\0.md',
        'x\n.md',
      ],
      ...['.git/x.md', 'x/.GIT/y.md', 'git~1/x.md', '.git /x.md', '.g\u200cit/x.md', '.git/config', '.gitattributes'],
      ...['.whydocs.json', '.whydocs.json/x.md', 'run.sh', `${'x'.repeat(300)}.md`, 'a.md/inner.md', './a.md'],
    ];
    for (const bad of paths) {
      it(`with the path ${JSON.stringify(bad.replace(data, '/data').slice(0, 30))}`, async () => {
        const { status, json } = await server.sync('guarded', { 'a.md': '# Changed', [bad]: 'x' });
        assert.equal(status, 400);
        assert.match(json.error, /^Nothing was synced/);
      });
    }

    for (const name of ['..%2Fout', '%2E%2E%5Cout', '.git', '-x', 'a%00', 'a%20b', 'x'.repeat(101)]) {
      it(`with the project ${name.slice(0, 20)}`, async () => {
        assert.equal((await server.sync(name, { 'a.md': 'x' })).status, 400);
      });
    }

    const bodies: [unknown, RegExp][] = [
      [[], /The body/],
      [{ documents: [{ file_path: 'b.md' }] }, /documents\[0\]\.content/],
      [{ documents: [{ file_path: 'b.md', content: '', doc_type: '../x' }] }, /doc_type/],
      [{ documents: [], prune: true }, /known_paths/],
      [{ documents: [], known_paths: [], prune: 'false' }, /prune/],
      [{ documents: [{ file_path: 'b.md', content: 'x'.repeat(5 * 2 ** 20 + 1) }] }, /b\.md is over the limit of 5 MB/],
    ];
    for (const [json, cause] of bodies) {
      it(`and names the cause ${cause}`, async () => {
        assert.match((await server.ask('/v1/context/guarded/sync', { key: WRITE_KEY, json })).json.error, cause);
      });
    }
  });

  it('leaves the previous state when git fails, and works again afterwards', async () => {
    await server.sync('stuck', { 'a.md': 'one' });
    await server.sync('stuck', { 'a.md': 'two' });
    await server.sync('stuck', { 'a.md': 'two' });
    fs.writeFileSync(path.join(repository('stuck'), '.git/refs/heads/main.lock'), '');
    assert.equal((await server.sync('stuck', { 'a.md': 'three' })).status, 500);
    assert.equal((await server.ask('/resources/stuck/a.md')).text, 'two');
    assert.equal((await server.sync('stuck', { 'a.md': 'three' })).json.updated, 1);
  });
});
