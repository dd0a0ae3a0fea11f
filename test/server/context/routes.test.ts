import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { contentsOf, pathsOf, serve, serveData, stopServers } from '../../support/server';
import { commit, eventually, folder, write } from '../../support/workspace';

describe('the context API', () => {
  describe('of pushed docs', () => {
    const long = `# Restart\n\n${'x'.repeat(488)}😀 and more`;
    const files = { 'docs/adr/0001-queues.md': '# Queues', 'runbooks/restart.md': long, 'notes.md': '# Notes' };
    let server;
    before(async () => {
      server = await serveData(folder(), ['--root', folder({ 'a.md': '# A' }, 'handbook')]);
      await server.sync('shop', files);
    });
    after(stopServers);

    it('lists roots and pushed projects', async () => {
      const { projects } = await server.get('/v1/context');
      assert.deepEqual(
        projects.map(({ project, source, documents }) => `${project} ${source} ${documents}`),
        ['handbook root 1', 'shop pushed 3'],
      );
      assert.match((await server.sync('handbook', files)).json.error, /is a folder that the server reads/);
    });

    it('filters by type', async () => {
      const { documents, updated_at } = await server.get('/v1/context/shop?types=adr,runbook');
      assert.deepEqual(pathsOf(documents), ['docs/adr/0001-queues.md', 'runbooks/restart.md']);
      const address = { doc_type: 'adr', doc_key: '0001-queues', file_path: 'docs/adr/0001-queues.md' };
      assert.deepEqual(documents[0], { ...address, title: 'Queues', content: '# Queues', version: 1, updated_at });
    });

    it('cuts a summary at 500 characters, and never inside one', async () => {
      const [doc] = (await server.get('/v1/context/shop?types=runbook&format=summary')).documents;
      assert.deepEqual([doc.title, doc.content], ['Restart', long.slice(0, 499)]);
    });

    it('gives what changed or went since the last answer', async () => {
      await server.sync('polled', { 'same.md': '1', 'changed.md': '1', 'gone.md': '1' });
      const first = await server.get('/v1/context/polled');
      await server.sync('polled', { 'same.md': '1', 'changed.md': '2', 'new.md': '1' }, { prune: true });
      const second = await server.get(`/v1/context/polled?since=${first.updated_at}`);
      assert.deepEqual([pathsOf(second.documents), pathsOf(second.deleted)], [['changed.md', 'new.md'], ['gone.md']]);
      const third = await server.get(`/v1/context/polled?since=${second.updated_at.replace('Z', '+00:00')}`);
      assert.deepEqual([third.documents, third.deleted], [[], []]);
    });

    it('keeps every version, through a deletion and a return', async () => {
      const doc = (query = '') => server.ask(`/v1/context/versions/doc/a${query}`);
      await server.sync('versions', { 'a.md': '# One' });
      await server.sync('versions', { 'a.md': '# Two' });
      await server.sync('versions', {}, { prune: true });
      assert.match((await doc()).json.error, /was deleted.*last version is 2/);
      assert.equal((await doc('?version=2')).json.content, '# Two');
      await server.sync('versions', { 'a.md': '# Three' });
      await server.sync('versions', { 'a.md': '# Four' });
      for (const [position, title] of ['One', 'Two', 'Three', 'Four'].entries()) {
        const { json } = await doc(`?version=${position + 1}`);
        assert.deepEqual([json.version, json.title, json.content], [position + 1, title, `# ${title}`]);
      }
      assert.equal((await doc('?version=5')).status, 404);
    });

    for (const route of ['', '/tagged', '/tagged?format=summary', '/tagged/doc/a']) {
      it(`answers 304 for /v1/context${route} until something changes`, async () => {
        await server.sync('tagged', { 'a.md': 'before' });
        const { etag } = (await server.ask(`/v1/context${route}`)).headers;
        const again = () => server.ask(`/v1/context${route}`, { headers: { 'If-None-Match': `"other", W/${etag}` } });
        await server.sync('tagged', { 'a.md': 'before' });
        const { status, headers, text } = await again();
        assert.deepEqual([status, headers.etag, text], [304, etag, '']);
        await server.sync('tagged', { 'a.md': 'after' });
        assert.equal((await again()).status, 200);
      });
    }

    it('gives each view of a project an ETag of its own', async () => {
      const views = ['', '?types=adr', '?format=summary', '?since=2020-01-01'];
      const answers = await Promise.all(views.map((view) => server.ask(`/v1/context/shop${view}`)));
      assert.equal(new Set(answers.map(({ headers }) => headers.etag)).size, views.length);
    });

    const mistakes: [string, number, RegExp][] = [
      ['nothing', 404, /no project "nothing"/],
      ['shop/adr/nothing', 404, /has no adr\/nothing/],
      ['shop/doc/notes?version=0', 400, /version must be/],
      ['shop?since=yesterday', 400, /ISO 8601/],
      ['shop?since=2025-02-30', 400, /ISO 8601/],
      ['shop?format=short', 400, /full, summary/],
    ];
    for (const [route, status, message] of mistakes) {
      it(`explains what is wrong with ${route}`, async () => {
        const answer = await server.ask(`/v1/context/${route}`);
        assert.equal(answer.status, status);
        assert.match(answer.json.error, message);
      });
    }
  });

  describe('of a root', () => {
    afterEach(stopServers);

    it("takes versions, dates and deletions from the root's git history", async () => {
      const dir = folder();
      commit(
        dir,
        'One',
        { 'docs/a.md': '# One', 'docs/b.md': '# B', 'docs/gone.md': '# Gone' },
        '2024-01-01T00:00:00Z',
      );
      fs.rmSync(path.join(dir, 'docs/gone.md'));
      commit(dir, 'Two', { 'docs/a.md': '# Two', 'outside.md': '# Outside' }, '2024-03-01T00:00:00Z');
      const server = await serve(['--root', path.join(dir, 'docs'), '--rate-limit', '0']);

      const changed = await server.get('/v1/context/docs?since=2024-02-01');
      assert.deepEqual([contentsOf(changed), pathsOf(changed.deleted)], [{ 'a.md': '# Two' }, ['gone.md']]);
      assert.deepEqual([changed.documents[0].version, changed.updated_at], [2, '2024-03-01T00:00:00.000Z']);
      assert.equal((await server.get('/v1/context/docs/doc/a?version=1')).content, '# One');

      // A commit may arrive long after its date.
      commit(dir, 'Three', { 'docs/b.md': '# B, pulled' }, '2024-02-01T00:00:00Z');
      await eventually(async () => {
        const pulled = await server.get(`/v1/context/docs?since=${changed.updated_at}`);
        assert.deepEqual([contentsOf(pulled), pulled.documents[0]?.version], [{ 'b.md': '# B, pulled' }, 2]);
      });
    });

    it("does not name a deleted doc that the root's config keeps out", async () => {
      const dir = folder({
        '.whydocs.json': '{"exclude":["private"]}',
        'private/plan.md': '# Plan',
        'old.md': '# Old',
      });
      commit(dir, 'Add');
      for (const gone of ['private', 'old.md']) fs.rmSync(path.join(dir, gone), { recursive: true });
      commit(dir, 'Remove');
      const server = await serve(['--root', dir]);
      assert.deepEqual(pathsOf((await server.get('/v1/context/project?since=2000-01-01')).deleted), ['old.md']);
    });

    it('follows edits and deletions without git', async () => {
      const dir = folder({ 'a.md': '# A', 'b.md': '# B', 'c.md': '# C' });
      const server = await serve(['--root', dir, '--rate-limit', '0']);
      const { updated_at } = await server.get('/v1/context/project');
      write(dir, { 'a.md': '# A, edited' });
      fs.rmSync(path.join(dir, 'b.md'));
      await eventually(async () => {
        const changed = await server.get(`/v1/context/project?since=${updated_at}`);
        assert.deepEqual([contentsOf(changed), pathsOf(changed.deleted)], [{ 'a.md': '# A, edited' }, ['b.md']]);
      });
    });
  });
});
