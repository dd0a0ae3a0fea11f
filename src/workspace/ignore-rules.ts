/** What discovery leaves out: what git ignores, other people's code, and tools' own folders. */
import ignore, { type Ignore } from 'ignore';

export const IGNORE_FILE = '.gitignore';

const VERSION_CONTROL_FOLDERS = new Set(['.git', '.hg', '.svn', '.jj']);
const TOOL_FOLDERS = new Set(
  `node_modules bower_components jspm_packages site-packages __pycache__ .venv venv .tox .yarn .pnpm-store .terraform
   .pytest_cache .mypy_cache .gradle .vscode-test .worktrees Pods`.split(/\s+/),
);
/** Folders of vendored code. Inside a docs folder the same names hold pages about vendors, which are kept. */
const VENDORED = /^(_?vendor(ed)?|third[-_]?party|3rd[-_]?party)$/i;
const IN_DOCS_FOLDER = /(^|\/)(docs?|documentation|compliance|runbooks)\//i;
/** Matching time grows exponentially with the number of `*` in a pattern, so longer ones are dropped. */
const MAX_STARS = 6;

/** The rules of the `.gitignore` files above a folder, the nearest last. */
export class IgnoreRules {
  static readonly none = new IgnoreRules([]);

  private constructor(private readonly files: readonly { readonly base: string; readonly patterns: Ignore }[]) {}

  /** With the `.gitignore` of the folder `base`: `''` or `a/b/`, relative to the root. */
  with(base: string, text: string): IgnoreRules {
    const patterns = newPatterns();
    for (const line of text.split('\n').filter((pattern) => pattern.split(/\*+/).length - 1 <= MAX_STARS)) {
      try {
        // A pattern is compiled at its first use. Like git, pass over one that is malformed.
        newPatterns().add(line).test('probe');
        patterns.add(line);
      } catch {
        continue;
      }
    }
    return new IgnoreRules([...this.files, { base, patterns }]);
  }

  ignoresFile(relative: string): boolean {
    return relative === '.git' || relative.endsWith('/.git') || this.gitIgnores(relative);
  }

  /** The rules inside a folder, or undefined where it is left out. A glob in `include` that names it lets it in. */
  entering(relative: string, include: readonly string[]): IgnoreRules | undefined {
    const name = relative.slice(relative.lastIndexOf('/') + 1);
    const path = `${relative}/`;
    if (VERSION_CONTROL_FOLDERS.has(name)) return undefined;
    const asked = include.some((glob) => `${glob}/`.startsWith(path));
    if (this.gitIgnores(path)) return asked ? IgnoreRules.none : undefined;
    const foreign = TOOL_FOLDERS.has(name) || (VENDORED.test(name) && !IN_DOCS_FOLDER.test(relative));
    if (!asked && (foreign || path.endsWith('.claude/worktrees/'))) return undefined;
    if (this.files.length < 2) return this;
    // An inner `.gitignore` may have re-included this folder. The outer rules need an exception for it too, or they
    // would still ignore everything inside it.
    return new IgnoreRules(
      this.files.map(({ base, patterns }) => {
        const own = path.slice(base.length);
        const exception = `!/${own.replace(/[\\*?[\]]/g, '\\$&')}`;
        return { base, patterns: patterns.ignores(own) ? newPatterns().add(patterns).add(exception) : patterns };
      }),
    );
  }

  private gitIgnores(relative: string): boolean {
    for (let at = this.files.length - 1; at >= 0; at--) {
      const file = this.files[at];
      const verdict = file?.patterns.test(relative.slice(file.base.length));
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
    }
    return false;
  }
}

function newPatterns(): Ignore {
  return ignore({ ignorecase: process.platform !== 'linux', allowRelativePaths: true });
}
