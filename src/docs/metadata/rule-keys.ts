/** How each agent's rule files name their code. An agent reads only its own key, so `relatedCode` attaches nothing. */
import { braceExpand } from 'minimatch';

export interface RuleKey {
  readonly path: RegExp;
  readonly key: string;
  /** `quoted` and `bare` are one string with commas. */
  readonly form: 'quoted' | 'bare' | 'list';
  /** Without the key such a rule is always on, so adding the key to an existing rule would narrow it. */
  readonly narrows?: boolean;
  /** What a new rule needs beside the key. */
  readonly fields?: readonly (readonly [key: string, value: string])[];
}

const RULE_KEYS: readonly RuleKey[] = [
  { path: /\.instructions\.md$/i, key: 'applyTo', form: 'quoted' },
  { path: /\.mdc$|(^|\/)\.cursor\/rules\//i, key: 'globs', form: 'bare', fields: [['alwaysApply', 'false']] },
  { path: /(^|\/)\.windsurf\/rules\//, key: 'globs', form: 'bare', fields: [['trigger', 'glob']] },
  { path: /(^|\/)(\.claude\/rules|\.clinerules)\//, key: 'paths', form: 'list', narrows: true },
];

export const ruleKeyOf = (path: string): RuleKey | undefined => RULE_KEYS.find((rule) => rule.path.test(path));

/** A bare string is cut at every comma, also inside braces, so they are expanded. */
export const itemsFor = (rule: RuleKey | undefined, glob: string): string[] =>
  rule?.form === 'bare' ? braceExpand(glob) : [glob];
