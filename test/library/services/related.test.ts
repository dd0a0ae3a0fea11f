import assert from 'node:assert/strict';
import { adr, closeAll, covering, open, related } from '../../support/linked-library';

describe('related docs', () => {
  afterEach(closeAll);

  describe('by glob', () => {
    it('puts narrow globs first, and files deeper than a single star last', async () => {
      const library = open({
        'docs/a.md': covering('["src/*"]'),
        'docs/b.md': covering('["**/*.ts"]'),
        'docs/c.md': covering('[src/db]'),
        'docs/d.md': covering('[./src/db/users.ts]'),
        'docs/e.md': covering('["src/*.ts"]'),
        'src/db/users.ts': '',
        'src/db/orders.ts': '',
        'src/main.ts': '',
      });
      assert.deepEqual(
        await related(library, 'src/db/users.ts'),
        ['d', 'c', 'b', 'a'].map((name) => `declared docs/${name}.md`),
      );
    });

    it('honours a negation in either place, and a narrower glob after it', async () => {
      const library = open({
        'docs/a.md': covering('["src/**", "!src/old/**", "src/old/kept.ts"]'),
        'docs/b.md': covering('["!src/old/**", "src/**"]'),
        'src/new.ts': '',
        'src/old/gone.ts': '',
        'src/old/kept.ts': '',
      });
      assert.deepEqual(await related(library, 'src/new.ts'), ['declared docs/a.md', 'declared docs/b.md']);
      assert.deepEqual(await related(library, 'src/old/gone.ts'), []);
      assert.deepEqual(await related(library, 'src/old/kept.ts'), ['declared docs/a.md']);
    });

    it("reads a service's globs from the service, and those in docs/ from the root", async () => {
      const library = open({
        'services/pay/docs/a.md': covering('["src/**"]'),
        'docs/b.md': covering('["src/**"]'),
        'services/pay/src/x.ts': '',
        'docs/src/x.ts': '',
        'src/x.ts': '',
      });
      assert.deepEqual(await related(library, 'services/pay/src/x.ts'), ['declared services/pay/docs/a.md']);
      assert.deepEqual(await related(library, 'src/x.ts'), ['declared docs/b.md']);
    });

    it('takes a bare extension at any depth, and brackets in a real name literally', async () => {
      const library = open({ 'docs/a.md': covering('["*.sql", "app/[id]/**"]'), 'app/[id]/page.tsx': '' });
      assert.deepEqual(await related(library, 'db/new/1.sql'), ['declared docs/a.md']);
      assert.deepEqual(await related(library, 'app/[id]/page.tsx'), ['declared docs/a.md']);
    });

    it('never lets broad globs push a cited doc out', async () => {
      const broad = Object.fromEntries(['a', 'b', 'c'].map((name) => [`docs/${name}.md`, covering('["**"]')]));
      const library = open({ ...broad, 'docs/z.md': '# Z\n', 'x.ts': '\n// z.md\n' });
      const { docs, more } = await library.related({ file: 'x.ts', limit: 1 });
      assert.deepEqual(
        docs.map(({ doc, why, citedAt }) => [doc.path, why, citedAt]),
        [['docs/z.md', 'Cited on line 2', [2]]],
      );
      assert.equal(more, 3);
    });
  });

  describe('by mention', () => {
    const files = {
      'docs/path.md': '# A\n\n## Restart\n\nLook at `src/pay/charge.ts:12`.\n',
      'docs/link.md': '# B\n\n[The code](../src/pay/charge.ts)\n',
      'docs/symbol.md': '# C\n\nCall `ChargeRunner.run()`.\n',
      'docs/folder.md': '# D\n\nAll of `src/pay/`.\n',
      'docs/ambiguous.md': '# E\n\nEach `index.ts`.\n',
      'CHANGELOG.md': '# Changes\n\n- `src/pay/charge.ts`\n',
      'src/pay/charge.ts': 'export class ChargeRunner {}\n',
      'src/mail/index.ts': '',
      'src/chat/index.ts': '',
    };

    it('finds the docs that name the file, its main symbol or its folder, at their section', async () => {
      const { docs } = await open(files).related({ file: 'src/pay/charge.ts' });
      assert.deepEqual(docs.map(({ doc, basis, why }) => `${basis} ${doc.path}: ${why}`).sort(), [
        'mentioned docs/folder.md: Names the folder src/pay',
        'mentioned docs/link.md: Links to charge.ts',
        'mentioned docs/path.md: Names charge.ts',
        'mentioned docs/symbol.md: Names ChargeRunner',
      ]);
      assert.equal(docs.at(-1)?.doc.path, 'docs/folder.md');
      assert.equal(docs.find(({ doc }) => doc.path === 'docs/path.md')?.section?.heading, 'Restart');
    });

    it('takes no name that fits several files', async () => {
      assert.deepEqual(await related(open(files), 'src/mail/index.ts'), []);
    });
  });

  describe('by inference', () => {
    const docs = {
      'docs/adr/0001-session-cache.md': `${adr('Cache sessions in Redis')}\nSessions live in Redis, and expire after an hour. The cache evicts old sessions.\n`,
      'docs/adr/0002-invoices.md': `${adr('Number invoices without gaps')}\nThe tax office wants a sequence.\n`,
      'docs/guides/setup.md': '# Setting up\n\nInstall the tools, and run the function that returns a string.\n',
    };
    const cache =
      '// Keeps sessions until they expire.\nexport function storeSession(redis, session) { redis.set(session.id, session); }\n';
    const unrelated =
      '// Squares that a knight reaches.\nexport function knightMoves(board, square): string { return board.jumps(square); }\n';

    it('suggests the doc on the same topic, and says which words they share', async () => {
      const { docs: found } = await open({ ...docs, 'src/store.ts': cache }).related({ file: 'src/store.ts' });
      assert.deepEqual(
        found.map(({ basis, doc }) => `${basis} ${doc.path}`),
        ['inferred docs/adr/0001-session-cache.md'],
      );
      assert.match(found[0]!.why, /^Shares the words sessions?, redis/);
    });

    it('gives an unrelated file nothing, even beside a file that cites', async () => {
      assert.deepEqual(
        await related(open({ ...docs, 'src/chess.ts': unrelated, 'src/tax.ts': '// ADR-2\n' }), 'src/chess.ts'),
        [],
      );
    });

    it("gives a path that does not exist its neighbours' docs, after its globs", async () => {
      const library = open({ ...docs, 'docs/all.md': covering('["src/**"]'), 'src/billing/tax.ts': '// ADR-2\n' });
      for (const file of ['src/billing/credit.ts', 'src/billing/eu/vat.ts']) {
        assert.deepEqual(await related(library, file), ['declared docs/all.md', 'inferred docs/adr/0002-invoices.md']);
      }
    });

    it('suggests no retired doc on its words alone', async () => {
      const retired = docs['docs/adr/0001-session-cache.md'].replace('accepted', 'deprecated');
      const library = open({ ...docs, 'docs/adr/0001-session-cache.md': retired, 'src/store.ts': cache });
      assert.deepEqual(await related(library, 'src/store.ts'), []);
    });

    it('suggests five docs at most, unless asked for another number', async () => {
      const many = Object.fromEntries(
        [...'abcdefgh'].map((name) => [`docs/${name}.md`, docs['docs/adr/0001-session-cache.md']]),
      );
      const library = open({ ...many, 'src/store.ts': cache });
      assert.equal((await related(library, 'src/store.ts')).length, 5);
      assert.equal((await library.related({ file: 'src/store.ts', suggestions: 7 })).docs.length, 7);
    });

    it('gives one page for all its versions and translations', async () => {
      const page = docs['docs/adr/0001-session-cache.md'];
      const copies = ['docs', 'docs/pt-br', 'versioned_docs/version-1.9', 'versioned_docs/version-1.10'];
      const library = open({
        ...Object.fromEntries(copies.map((copy) => [`${copy}/sessions.md`, page])),
        'src/store.ts': cache,
      });
      assert.deepEqual(await related(library, 'src/store.ts'), ['inferred docs/sessions.md']);
    });
  });

  it('marks a superseded decision, and brings the end of its chain', async () => {
    const library = open({
      'docs/adr/0001-files.md': adr('Files', 'status: superseded\nsupersededBy: ADR-2'),
      'docs/adr/0002-mongo.md': adr('Mongo', 'status: superseded\nsupersededBy: ADR-3'),
      'docs/adr/0003-postgres.md': adr('Postgres'),
      'x.ts': '// ADR-1\n',
    });
    assert.deepEqual(
      (await library.related({ file: 'x.ts' })).docs.map(({ doc, why }) => [doc.id, why]),
      [
        ['ADR-0001', 'Cited on line 1; superseded by ADR-0003'],
        ['ADR-0003', 'Replaces ADR-0001'],
      ],
    );
  });
});
