/** Runs the git command, never through a shell. */
import { execFile } from 'node:child_process';
import { Refusal } from '../docs/refusal';

const MAX_OUTPUT_BYTES = 512 * 1024 * 1024;
const TIMEOUT_MS = 120_000;
/** A repository's own config must not start programs or change the shape of the output. */
const SAFE_CONFIG = ['core.quotePath=false', 'core.fsmonitor=false', 'log.showSignature=false', 'color.ui=never'];
/** Git sets these for its hooks, where they would point every call at the hook's repository. */
const HOOK_VARIABLES = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

/** Git as seen from one root, which may be a folder deep in its repository. Paths in arguments are taken literally. */
export class Git {
  private constructor(
    private readonly dir: string,
    /** The root's path within the repository: `''` or `services/api/`. */
    readonly prefix: string,
    readonly shallow: boolean,
  ) {}

  /** Undefined where git is missing, or the folder is in no repository. */
  static async open(dir: string): Promise<Git | undefined> {
    try {
      const answer = await runGit(dir, [
        'rev-parse',
        '--is-inside-work-tree',
        '--is-shallow-repository',
        '--show-prefix',
      ]);
      const [inside, shallow, prefix = ''] = answer.toString().split('\n');
      return inside === 'true' ? new Git(dir, prefix, shallow === 'true') : undefined;
    } catch {
      return undefined;
    }
  }

  bytes(...args: string[]): Promise<Buffer> {
    return runGit(this.dir, args);
  }

  /** As `bytes`, for a command that reads its standard input. */
  piped(input: string, ...args: string[]): Promise<Buffer> {
    return runGit(this.dir, args, input);
  }

  async text(...args: string[]): Promise<string> {
    return (await this.bytes(...args)).toString();
  }

  /** The commit hash for a user's revision, or undefined. Pass only the hash on, so that no input becomes an option. */
  async commit(revision: string): Promise<string | undefined> {
    if (revision.startsWith('-') || revision.includes('\0')) return undefined;
    try {
      const hash = await this.text('rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{commit}`);
      return /^[0-9a-f]+$/.test(hash.trim()) ? hash.trim() : undefined;
    } catch {
      return undefined;
    }
  }
}

function runGit(cwd: string, args: readonly string[], input = ''): Promise<Buffer> {
  const env = { ...process.env, ...HOOK_VARIABLES, GIT_OPTIONAL_LOCKS: '0', GIT_NO_LAZY_FETCH: '1', LC_ALL: 'C' };
  const all = ['--literal-pathspecs', ...SAFE_CONFIG.flatMap((setting) => ['-c', setting]), ...args];
  const options = { cwd, env, maxBuffer: MAX_OUTPUT_BYTES, timeout: TIMEOUT_MS, windowsHide: true };
  return new Promise((resolve, reject) => {
    const child = execFile('git', all, { ...options, encoding: 'buffer' }, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const cause = stderr.toString().trim().split('\n')[0] || error.message;
      reject(new Refusal('unavailable', `git ${args[0]} failed in ${cwd}: ${cause}`));
    });
    // Git may end before it has read everything, and then its exit code tells why.
    child.stdin?.on('error', () => undefined).end(input);
  });
}
