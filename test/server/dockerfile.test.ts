// No container engine is needed: this follows the Dockerfile's instructions in a scratch folder that stands for `/`.
// It leaves out the two that download packages, and the base image itself.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { launch, listening, READ_KEY, stopServers, WRITE_KEY } from '../support/server';

const checkout = path.resolve(import.meta.dirname, '../..');
/** Where the tests run as root, `USER node` is played by the user nobody. */
const NOBODY = 65_534;
const isRoot = process.getuid?.() === 0;

describe('the Dockerfile', function () {
  this.timeout(240_000);
  const image = { env: {}, cwd: '', user: 'root', entrypoint: [] as string[], healthcheck: [] as string[] };
  let top: string;

  const moved = (text: string) => text.replace(/(?<=^|[ =])\/(?=(?:src|app|docs|cache|data)\b)/g, `${top}/`);
  const owner = () => (isRoot ? `${NOBODY}:${NOBODY}` : `${process.getuid!()}:${process.getgid!()}`);
  function start(words: string[], env = {}) {
    const drop =
      isRoot && image.user !== 'root' ? ['setpriv', `--reuid=${NOBODY}`, `--regid=${NOBODY}`, '--clear-groups'] : [];
    const PATH = `${top}/bin:${process.env.PATH}`;
    return launch([...drop, ...words], { ...image.env, PATH, HOME: `${top}/home`, ...env }, image.cwd);
  }

  const INSTRUCTIONS: Record<string, (text: string, words: string[]) => unknown> = {
    FROM: () => (image.cwd = top),
    EXPOSE: () => undefined,
    WORKDIR: (dir) => fs.mkdirSync((image.cwd = dir), { recursive: true }),
    USER: (user) => (image.user = user),
    ENV: (_, words) => Object.assign(image.env, Object.fromEntries(words.map((word) => word.split('=')))),
    ARG: (text, words) => INSTRUCTIONS.ENV(text, words),
    ENTRYPOINT: (text) => (image.entrypoint = JSON.parse(text).map(moved)),
    HEALTHCHECK: (text) => (image.healthcheck = JSON.parse(text.split(' CMD ')[1])),
    COPY(text, words) {
      const sources = words.filter((word) => !word.startsWith('--'));
      const target = path.resolve(image.cwd, sources.pop()!);
      for (const source of sources) {
        const from = path.resolve(
          checkout,
          source.replace(/\$\{(\w+)\}/, (_, name) => image.env[name]),
        );
        fs.cpSync(from, fs.statSync(from).isFile() ? path.join(target, source) : target, { recursive: true });
      }
      if (text.includes('--chown=node:node')) execFileSync('chown', ['-R', owner(), target]);
    },
    async RUN(command) {
      if (command.startsWith('apt-get')) return;
      if (command.startsWith('npm ci')) return fs.symlinkSync(`${checkout}/node_modules`, `${image.cwd}/node_modules`);
      const { status, stderr } = await start(['sh', '-c', command.replace('node:node', owner())]).ended;
      assert.equal(status, 0, `${command}: ${stderr}`);
    },
  };

  before(async function () {
    if (process.platform !== 'linux') this.skip();
    top = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'whydocs-image-')));
    fs.chmodSync(top, 0o755);
    // This Node may live in a home folder that another user cannot enter.
    fs.cpSync(fs.realpathSync(process.execPath), `${top}/bin/node`);
    for (const line of fs.readFileSync(`${checkout}/Dockerfile`, 'utf8').match(/^[A-Z]+ .*/gm)!) {
      const [instruction, ...words] = moved(line).split(' ');
      await INSTRUCTIONS[instruction](words.join(' '), words);
    }
    // Like an image's layers, the files go through tar, which changes their time stamps. The build stage is left behind.
    const layers = 'app docs cache data';
    execFileSync('sh', ['-c', `tar -cf layers ${layers} && rm -r src ${layers} && tar -xpf layers`], { cwd: top });
  });
  afterEach(stopServers);
  after(() => top && fs.rmSync(top, { recursive: true, force: true }));

  it('holds an index that needs no doc to be read again', async () => {
    const { stdout } = await start(['node', `${top}/app/cli.js`, 'index', 'info', '--json']).ended;
    const { docs, cache } = JSON.parse(stdout);
    assert.ok(docs > 0);
    assert.equal(cache.read, 0);
  });

  it('does not start without a key', async () => {
    assert.match((await start(image.entrypoint, { PORT: '0' }).ended).stderr, /WHYDOCS_API_KEY/);
  });

  it('serves its docs without root, and its health check tells when', async () => {
    const server = await listening(start(image.entrypoint, { PORT: '0', WHYDOCS_API_KEY: READ_KEY }));
    assert.doesNotMatch(fs.readFileSync(`/proc/${server.child.pid}/status`, 'utf8'), /^Uid:\s+0\s/m);
    assert.ok((await server.ask('/v1/search?q=payment', { key: READ_KEY })).json.results.length > 0);
    const check = async () => (await start(image.healthcheck, { PORT: server.port }).ended).status;
    assert.equal(await check(), 0);
    const { status, stderr } = await server.stop();
    assert.deepEqual([status, stderr.match(/.* (warn|error) .*/g)], [0, null]);
    assert.equal(await check(), 1);
  });

  it('takes pushes into /data', async () => {
    const env = { PORT: '0', WHYDOCS_API_KEY: READ_KEY, WHYDOCS_WRITE_KEY: WRITE_KEY };
    const server = await listening(start([...image.entrypoint, '--data', `${top}/data`], env));
    assert.equal((await server.sync('shop', { 'a.md': '# A' })).json.created, 1);
  });
});
