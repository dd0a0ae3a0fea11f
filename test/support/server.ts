// Runs the built team server as a process of its own, on a free loopback port.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cliPath } from './cli';
import { send, type Sent } from './http';
import { folder } from './workspace';

export const WRITE_KEY = 'the-write-key';
export const READ_KEY = 'the-read-key';
const UNSET = Object.fromEntries(
  ['WHYDOCS_API_KEY', 'WHYDOCS_WRITE_KEY', 'DOCS_PATH', 'HOST', 'PORT', 'LOG_LEVEL'].map((name) => [name, undefined]),
);

const running = new Set<() => Promise<unknown>>();
process.on('exit', () => running.forEach((kill) => kill()));

/** For an `after` or `afterEach` hook. */
export const stopServers = () => Promise.all([...running].map((kill) => kill()));

/** Starts any command, with no setting of the team server inherited. */
export function launch(command: string[], env: NodeJS.ProcessEnv = {}, cwd = folder()) {
  const detached = process.platform !== 'win32';
  const child = spawn(command[0], command.slice(1), { cwd, env: { ...process.env, ...UNSET, ...env }, detached });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([status]) => {
    running.delete(crash);
    return { status, ...output };
  });
  /** Ends the process with its children, as a machine's failure would. */
  function crash() {
    // Windows has no process groups, and ends the children of a process that is not detached by itself.
    if (child.exitCode === null && child.signalCode === null)
      process.kill(detached ? -child.pid! : child.pid!, 'SIGKILL');
    return ended;
  }
  running.add(crash);
  return { child, output, ended, crash };
}

/** Runs `whydocs` to its end, without blocking this process. */
export const run = (args: string[], env?: NodeJS.ProcessEnv, cwd?: string) =>
  launch([process.execPath, cliPath, ...args], env, cwd).ended;

export async function listening(launched: ReturnType<typeof launch>) {
  const { child, output, ended } = launched;
  const port = await new Promise<string>((resolve, reject) => {
    child.stderr.on('data', function look() {
      const [, found] = /^listening on http:\/\/\S+:(\d+)\n/m.exec(output.stderr) ?? [];
      if (!found) return;
      child.stderr.off('data', look);
      resolve(found);
    });
    ended.then(() => reject(new Error(`The server ended: ${output.stderr}`)), reject);
  });
  const url = `http://127.0.0.1:${port}`;
  const ask = (path: string, sent?: Sent) => send(url + path, sent);
  return {
    ...launched,
    url,
    port,
    ask,
    get: async (path: string) => (await ask(path, { key: WRITE_KEY })).json,
    /** Syncs files by path. They are all that the project should hold, unless `more` has other `known_paths`. */
    sync(project: string, files: Record<string, string>, more = {}) {
      const documents = Object.entries(files).map(([file_path, content]) => ({ file_path, content }));
      const json = { documents, known_paths: Object.keys(files), ...more };
      return ask(`/v1/context/${project}/sync`, { key: WRITE_KEY, json });
    },
    stop() {
      child.kill('SIGTERM');
      return ended;
    },
  };
}

export const serve = (args: string[], env?: NodeJS.ProcessEnv, cwd?: string) =>
  listening(launch([process.execPath, cliPath, 'serve', '--port', '0', ...args], env, cwd));

/** A server that takes pushes, without a rate limit. */
export const serveData = (data: string, args: string[] = [], env: NodeJS.ProcessEnv = {}) =>
  serve(['--data', data, '--rate-limit', '0', ...args], { WHYDOCS_WRITE_KEY: WRITE_KEY, ...env });

export const pathsOf = (docs) => docs.map((doc) => doc.file_path ?? doc.path);
export const contentsOf = ({ documents }) => Object.fromEntries(documents.map((doc) => [doc.file_path, doc.content]));
