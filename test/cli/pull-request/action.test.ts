import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import matter from 'gray-matter';
import { cliPath } from '../../support/cli';
import { commit, folder, git } from '../../support/workspace';
import { BASE, pullRequest, startGitHub } from './stand-in';

const EDIT = { 'src/pay/charge.ts': 'export const charge = 2;\n' };
const COMMAND = [process.execPath, cliPath, 'pull-request'];

async function run(cwd, { address }, { from = 'acme/shop', command = COMMAND, env = {} } = {}) {
  const event = { pull_request: { number: 7, base: { ref: 'main' }, head: { repo: { full_name: from } } } };
  const files = folder({ 'event.json': JSON.stringify(event), 'summary.md': '' });
  const variables = {
    ...process.env,
    GITHUB_EVENT_PATH: path.join(files, 'event.json'),
    GITHUB_STEP_SUMMARY: path.join(files, 'summary.md'),
    GITHUB_API_URL: address,
    GITHUB_SERVER_URL: 'https://git.example.com',
    GITHUB_REPOSITORY: 'acme/shop',
    GITHUB_SHA: 'abc123',
    GITHUB_TOKEN: 'dummy',
    ...env,
  };
  const outcome = await new Promise((resolve) =>
    execFile(command[0], command.slice(1), { cwd, env: variables }, (error, stdout) =>
      resolve({ status: error?.code ?? 0, stdout }),
    ),
  );
  return { ...outcome, summary: fs.readFileSync(variables.GITHUB_STEP_SUMMARY, 'utf8') };
}

describe('the GitHub Action', () => {
  it('annotates only the new problems, fails on them, and gives the docs in the summary and a comment', async () => {
    const github = await startGitHub();
    const { status, stdout, summary } = await run(pullRequest({ 'src/pay/charge.ts': '// See ADR-0002\n' }), github);
    assert.equal(status, 1);
    assert.match(stdout, /^::error file=src\/pay\/charge\.ts,line=1,.*\n$/);
    assert.match(summary, /Amounts must be whole cents[^]*## 1 problem/);
    assert.deepEqual(github.writes, ['POST /repos/acme/shop/issues/7/comments']);
    assert.ok(
      github.comments[0].body.includes('(https://git.example.com/acme/shop/blob/abc123/docs/adr/0001-cents.md)'),
    );
  });

  it("updates its own comment on the third page, and leaves alone a person's copy of it", async () => {
    const pasted = (id) => ({ id, body: '<!-- whydocs -->\nPasted', user: { type: 'User', login: 'someone' } });
    const github = await startGitHub({ comments: Array.from({ length: 230 }, (_, at) => pasted(at + 1)) });
    const dir = pullRequest(EDIT);
    await run(dir, github);
    await run(dir, github);
    commit(dir, 'Undo', { 'src/pay/charge.ts': BASE['src/pay/charge.ts'] });
    await run(dir, github);
    assert.deepEqual(github.writes, [
      'POST /repos/acme/shop/issues/7/comments',
      'PATCH /repos/acme/shop/issues/comments/231',
    ]);
    assert.match(github.comments[230].body, /no longer touches/);
  });

  it('writes nothing where there is nothing to say', async () => {
    const github = await startGitHub();
    assert.deepEqual(await run(pullRequest({ 'src/mail/send.ts': '' }), github), {
      status: 0,
      stdout: '',
      summary: '',
    });
    assert.deepEqual(github.writes, []);
  });

  it("keeps within a comment's size, and says what it left out", async () => {
    const rule = `You must ${'keep the ledger in balance '.repeat(12)}always.\n\n`;
    const names = Array.from({ length: 150 }, (_, n) => `m${n}`);
    const docs = names.map((name) => [
      `docs/${name}.md`,
      `---\nrelatedCode: [src/${name}.ts]\n---\n# ${name}\n\n${rule}`,
    ]);
    const github = await startGitHub();
    const change = Object.fromEntries(names.map((name) => [`src/${name}.ts`, '']));
    const { summary } = await run(pullRequest(change, Object.fromEntries(docs)), github);
    assert.match(github.comments[0].body, /no room for \d+ more docs/);
    assert.equal(summary.match(/^### /gm).length, names.length);
  });

  it('waits when it is rate-limited, in both of the ways that GitHub says so', async () => {
    const refusals = [
      [429, { 'retry-after': '1' }, 'You have exceeded a secondary rate limit'],
      [403, { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1' }, 'API rate limit exceeded'],
    ];
    const github = await startGitHub({ refusals });
    const { stdout } = await run(pullRequest(EDIT), github);
    assert.equal(stdout.match(/Waiting 1 s/g).length, 2);
    assert.equal(github.comments.length, 1);
  });

  for (const [from, refusal, cause] of [
    ['someone/shop', [403, {}, 'Resource not accessible by integration'], /fork/],
    ['acme/shop', [403, {}, 'Resource not accessible by integration'], /pull-requests: write/],
    ['acme/shop', [429, { 'retry-after': '3000' }, 'Slow down'], /rate limit holds/],
  ]) {
    it(`falls back to the summary, and names the cause: ${cause.source}`, async () => {
      const { status, stdout, summary } = await run(pullRequest(EDIT), await startGitHub({ refusals: [refusal] }), {
        from,
      });
      assert.equal(status, 0);
      assert.match(stdout, cause);
      assert.match(summary, /whole cents/);
    });
  }

  it('says what to set in a shallow checkout', async () => {
    const dir = folder();
    git(dir, 'clone', '-q', '--depth', '1', pathToFileURL(pullRequest(EDIT)).href, '.');
    const { status, stdout } = await run(dir, await startGitHub());
    assert.equal(status, 1);
    assert.match(stdout, /^::error .*fetch-depth: 0/);
  });

  it('passes its inputs to the command, as action.yml says', async function () {
    // The step is a bash script. A Windows runner has Git's bash, but a developer's machine may not.
    if (process.platform === 'win32') this.skip();
    const project = path.resolve(cliPath, '../..');
    const { runs } = matter(`---\n${fs.readFileSync(path.join(project, 'action.yml'), 'utf8')}---\n`).data;
    const step = runs.steps.at(-1);
    const inputs = { token: 'dummy', comment: 'false', 'fail-on': 'never', base: '' };
    const env = Object.entries(step.env).map(([name, value]) => [name, inputs[/inputs\.([\w-]+)/.exec(value)[1]]]);
    const github = await startGitHub();
    const { status, stdout } = await run(pullRequest({ 'src/pay/charge.ts': '// See ADR-0002\n' }), github, {
      command: ['bash', '-eo', 'pipefail', '-c', step.run],
      env: { ...Object.fromEntries(env), GITHUB_ACTION_PATH: project },
    });
    assert.deepEqual([status, github.writes], [0, []]);
    assert.match(stdout, /^::error file=/);
  });
});
