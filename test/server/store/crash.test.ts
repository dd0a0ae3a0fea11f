import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { contentsOf, pathsOf, serveData, stopServers } from '../../support/server';
import { folder, git } from '../../support/workspace';

const ROUNDS = Number(process.env.CRASH_ROUNDS ?? 20);

/** Every sync changes all shared docs, adds one of its own and prunes the last one's. */
function docsOf(sync: number) {
  const names = [...Array.from({ length: 30 }, (_, n) => `part-${n % 3}/doc-${n}.md`), `only-${sync}/doc.md`];
  return Object.fromEntries(names.map((name) => [name, `# ${name}\n\nWritten by sync ${sync}.\n`]));
}

/** The folders of a project in which a sync writes: objects, the branch, git's index and the checked-out docs. */
const WRITTEN = ['.', '.git', '.git/objects', '.git/objects/pack', '.git/refs', '.git/refs/heads', 'part-0'];

/** Counts the file events of a project until `stop`. `reached` resolves at the event with the number `target`. */
function watchWrites(data: string, project: string, target = Infinity) {
  const projects = path.join(data, 'projects');
  const watchers = new Map<string, fs.FSWatcher>();
  let count = 0;
  let reach: () => void;
  const reached = new Promise<void>((resolve) => (reach = resolve));
  function watchNewFolders() {
    // A project's first sync is built in a temporary folder, whose name starts with a dot.
    const names = fs.readdirSync(projects).filter((name) => name === project || name.startsWith('.'));
    for (const dir of [projects, ...names.flatMap((name) => WRITTEN.map((it) => path.join(projects, name, it)))]) {
      try {
        if (!watchers.has(dir))
          watchers.set(
            dir,
            fs.watch(dir, onEvent).on('error', () => undefined),
          );
      } catch {
        // The folder is not there yet, or no longer.
      }
    }
  }
  function onEvent() {
    if (++count >= target) reach();
    else watchNewFolders();
  }
  watchNewFolders();
  function stop() {
    watchers.forEach((watcher) => watcher.close());
    return count;
  }
  return { reached, stop };
}

describe('a server that is killed at any point of a sync', () => {
  afterEach(stopServers);

  it('keeps all that it acknowledged, and all or nothing of the rest', async function () {
    this.timeout(ROUNDS * 20_000);
    const data = folder({}, 'data');
    let server = await serveData(data);
    /** The syncs that each project holds, in order. */
    const held = new Map([['first', [0]]]);
    await server.sync('first', docsOf(0));
    let next = 1;
    const outcomes = { acknowledged: 0, interrupted: 0, 'interrupted but kept': 0 };

    for (let round = 0; round < ROUNDS; round++) {
      // One sync runs to its end, to learn how many file events a sync makes.
      const whole = watchWrites(data, 'first');
      assert.equal((await server.sync('first', docsOf(next), { prune: true })).status, 200);
      const events = whole.stop();
      held.get('first')!.push(next++);

      const [project, sync] = [round % 4 === 3 ? `new-${round}` : 'first', next++];
      // The rounds spread their kills from a sync's first write to just after its answer.
      const killAt = 1 + Math.floor((1.2 * events * round) / ROUNDS);
      const writes = watchWrites(data, project, killAt);
      const answer = server.sync(project, docsOf(sync), { prune: true }).catch(() => undefined);
      await Promise.race([writes.reached, answer]);
      writes.stop();
      // Half of the time the server dies alone, and its git processes run on beside the next server.
      if (round % 2 === 0) await server.crash();
      else await (server.child.kill('SIGKILL'), server.ended);
      const acknowledged = (await answer)?.status === 200;

      server = await serveData(data);
      const context = await server.ask(`/v1/context/${project}`);
      const kept = context.status === 200 && isDeepStrictEqual(contentsOf(context.json), docsOf(sync));
      assert.ok(kept || !acknowledged, `sync ${sync} was acknowledged, and lost in a kill at file event ${killAt}`);
      if (kept) held.set(project, [...(held.get(project) ?? []), sync]);
      outcomes[acknowledged ? 'acknowledged' : kept ? 'interrupted but kept' : 'interrupted']++;

      assert.deepEqual(fs.readdirSync(path.join(data, 'projects')).sort(), [...held.keys()].sort());
      for (const [name, syncs] of held) {
        const expected = docsOf(syncs.at(-1)!);
        assert.deepEqual(contentsOf(await server.get(`/v1/context/${name}`)), expected);
        assert.equal(git(path.join(data, 'projects', name), 'status', '--porcelain'), '');
        const { results } = await server.get(`/v1/search?q=written&limit=100&category=${name}`);
        const indexed = Object.keys(expected).map((file) => `${name}/${file}`);
        assert.deepEqual(pathsOf(results).sort(), indexed.sort());
      }
    }

    for (const [position, sync] of held.get('first')!.entries()) {
      const { content } = await server.get(`/v1/context/first/doc/doc-0?version=${position + 1}`);
      assert.equal(content, docsOf(sync)['part-0/doc-0.md']);
    }
    git(path.join(data, 'projects/first'), 'fsck', '--strict');
    assert.ok(outcomes.acknowledged < ROUNDS, 'no kill fell inside a sync');
    if (process.env.CRASH_ROUNDS) console.log(outcomes);
  });
});
