/** The rule files of coding agents: where each tool keeps them, and when the tool applies one. */

/** A front-matter value by its key in lower case; undefined where the key is absent or empty. */
type Field = (key: string) => string | undefined;

export interface RuleFormat {
  readonly tool: 'copilot' | 'cursor' | 'claude' | 'kiro' | 'windsurf' | 'cline';
  /** What comes before the match is the folder that the rule belongs to. */
  readonly path: RegExp;
  /** Whether the tool loads the rule for every file of that folder. */
  readonly isAlwaysOn: (field: Field) => boolean;
  /** Whether the tool pays heed to the rule's globs. It does, unless this says otherwise. */
  readonly usesGlobs?: (field: Field) => boolean;
  /** Which of its globs match below any folder: all, or those without a slash, as in .gitignore. */
  readonly anyDepth?: 'all' | 'names';
  readonly ignoresCase?: true;
}

const RULE_FORMATS: readonly RuleFormat[] = [
  { tool: 'copilot', path: /(?<=^|\/)\.github\/copilot-instructions\.md$/i, isAlwaysOn: () => true },
  {
    tool: 'copilot',
    path: /(?<=^|\/)(?:\.github\/.+|[^/]+)\.instructions\.md$/i,
    isAlwaysOn: () => false,
    anyDepth: 'all',
    ignoresCase: true,
  },
  {
    tool: 'cursor',
    path: /(?<=^|\/)\.cursor\/rules\//,
    isAlwaysOn: (field) => field('alwaysapply')?.toLowerCase() === 'true',
    anyDepth: 'names',
  },
  { tool: 'claude', path: /(?<=^|\/)\.claude\/rules\//, isAlwaysOn: (field) => !field('paths'), anyDepth: 'names' },
  {
    tool: 'kiro',
    path: /(?<=^|\/)\.kiro\/steering\//,
    isAlwaysOn: (field) => (field('inclusion') ?? (field('filematchpattern') ? '' : 'always')) === 'always',
    usesGlobs: (field) => !['manual', 'auto'].includes(field('inclusion') ?? ''),
  },
  {
    tool: 'windsurf',
    path: /(?<=^|\/)\.windsurf\/rules\//,
    isAlwaysOn: (field) => field('trigger') === 'always_on',
    usesGlobs: (field) => !['manual', 'model_decision'].includes(field('trigger') ?? ''),
  },
  { tool: 'cline', path: /(?<=^|\/)\.clinerules\/(?!workflows\/)/, isAlwaysOn: (field) => !field('paths') },
];

export function ruleFormatOf(path: string): RuleFormat | undefined {
  return RULE_FORMATS.find((format) => format.path.test(path));
}

/** The folder that holds the tool's own folder: `web` for `web/.cursor/rules/style.mdc`. */
export function ruleFolderOf(path: string): string {
  return path.slice(0, Math.max(0, path.search(ruleFormatOf(path)?.path ?? /[^/]*$/) - 1));
}
