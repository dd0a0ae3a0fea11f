/** Adds a glob to a doc's `relatedCode`, and leaves every other character as it is. */
import { listField, RELATED_CODE_KEYS, splitList } from './fields';
import { formatOf } from '../formats';
import { type Block, type Entry, fieldKey, findFrontMatter, headerEntries, readFrontMatter } from './front-matter';
import { itemsFor, type RuleKey, ruleKeyOf } from './rule-keys';

/** Replaces the UTF-16 offsets from `start` to `end` (exclusive) of the text that was given. */
export interface TextEdit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

interface LineEdit {
  readonly line: number;
  readonly column: number;
  /** How many characters `text` replaces. Default: none. */
  readonly removes?: number;
  readonly text: string;
}

/** Undefined where the doc has the glob already. `isNew`: the doc is being created, so its scope is ours to choose. */
export function linkCodeEdit(docPath: string, text: string, given: string, isNew = false): TextEdit | undefined {
  const mark = text.startsWith('\uFEFF') ? 1 : 0;
  const ends = text.match(/\r\n?|\n/g) ?? [];
  const lines = text.slice(mark).split(/\r\n?|\n/);
  const format = formatOf(docPath) ?? 'markdown';
  const block = findFrontMatter(lines);
  const entries = block?.entries ?? headerEntries(lines, format);
  const agentKey = block?.language === 'toml' ? undefined : ruleKeyOf(docPath);
  const agentEntry = agentKey && entries.find(({ key }) => key === agentKey.key);
  const rule = agentKey?.narrows && !agentEntry && !isNew ? undefined : agentKey;
  const keys = rule ? [fieldKey(rule.key)] : RELATED_CODE_KEYS;
  const known = listField(readFrontMatter(lines, format), ...keys);
  // A list keeps its braces.
  const isList = agentEntry && (/^\[./.test(agentEntry.raw) || /^\s*- /.test(lines[agentEntry.line] ?? ''));
  const glob = itemsFor(isList ? undefined : rule, given)
    .filter((item) => !known.includes(item))
    .join(',');
  if (!glob || known.includes(given)) return undefined;

  const entry = entries.find(({ key }) => keys.includes(fieldKey(key)));
  const after = (line: number, added: string): LineEdit => ({
    line,
    column: lines[line - 1]?.length ?? 0,
    text: added,
  });
  let edit: LineEdit;
  if (block && entry) edit = intoEntry(lines, block, entry, glob, rule);
  else if (block) edit = { line: block.endLine, column: 0, text: `${newEntry(block.language, glob, rule)}\n` };
  else if (entry) edit = after(entry.line, `${entry.raw ? ',' : ''} ${glob}`);
  else if (format === 'asciidoc' && lines[0]?.startsWith('= '))
    edit = after(headerEnd(lines), `\n:relatedCode: ${glob}`);
  else if (format === 'asciidoc' || format === 'rst')
    edit = { line: 1, column: 0, text: `:relatedCode: ${glob}\n${lines[0]?.startsWith(':') ? '' : '\n'}` };
  else edit = { line: 1, column: 0, text: `---\n${newEntry('yaml', glob, rule)}\n---\n\n` };

  const lineStart = lines
    .slice(0, edit.line - 1)
    .reduce((sum, line, at) => sum + line.length + (ends[at]?.length ?? 0), mark);
  const start = lineStart + edit.column;
  return { start, end: start + (edit.removes ?? 0), text: edit.text.replaceAll('\n', ends[0] ?? '\n') };
}

function headerEnd(lines: readonly string[]): number {
  const blank = lines.findIndex((line) => !line.trim());
  return blank < 0 ? lines.length : blank;
}

function quoted(glob: string, quote = ''): string {
  if (quote === "'" && !glob.includes("'")) return `'${glob}'`;
  return !quote && /^[A-Za-z_.][\w.*@-]*[/.][\w./*@-]*$/.test(glob) ? glob : JSON.stringify(glob);
}

function newEntry(language: Block['language'], glob: string, rule?: RuleKey): string {
  if (language === 'toml') return `relatedCode = [${quoted(glob, '"')}]`;
  return `${rule?.key ?? 'relatedCode'}:${firstValue(glob, rule)}`;
}

/** What follows the colon of a YAML key that has no glob yet. */
function firstValue(glob: string, rule?: RuleKey): string {
  if (rule?.form === 'bare') return ` ${glob}`;
  return rule?.form === 'quoted' ? ` ${quoted(glob, '"')}` : `\n  - ${quoted(glob)}`;
}

function intoEntry(lines: readonly string[], block: Block, entry: Entry, glob: string, rule?: RuleKey): LineEdit {
  const own = lines.slice(entry.line - 1, entry.endLine);
  const first = own[0] ?? '';
  const value = entry.raw.replace(/(^|\s+)#.*/, '');
  const valueAt = first.lastIndexOf(entry.raw);

  if (
    rule &&
    rule.form !== 'list' &&
    /^(|""|''|\[\]|null)$/.test(value) &&
    !own.slice(1).some((line) => /^\s*[^\s#]/.test(line))
  ) {
    const column = first.indexOf(':') + 1;
    return { line: entry.line, column, removes: first.length - column, text: firstValue(glob, rule) };
  }

  if (value.startsWith('[') || (!value && own[1]?.trimStart().startsWith('['))) {
    const closing = own.findLastIndex((line) => /\]\s*(#.*)?$/.test(line));
    const inner = own.slice(0, closing + 1).map((line) => line.replace(/\s+#.*/, ''));
    inner[closing] = inner[closing]?.replace(/\]\s*$/, '') ?? '';
    const last = inner.findLastIndex((line) => line.trim());
    const before = inner[last]?.trimEnd() ?? '';
    const item = quoted(glob, /(["']),?$/.exec(before)?.[1] ?? (block.language === 'toml' ? '"' : ''));
    const gap = last > 0 && last < closing ? `\n${/^\s*/.exec(before)?.[0]}` : ' ';
    const text = before.endsWith('[') ? item : before.endsWith(',') ? `${gap}${item},` : `,${gap}${item}`;
    if (closing >= 0) return { line: entry.line + last, column: before.length, text };
  }
  const lastLine = { line: entry.endLine, column: own.at(-1)?.length ?? 0 };
  if (!value && block.language === 'yaml') {
    const [, dash = '  - ', quote] = /^(\s*- +)(["'])?/.exec(own.findLast((line) => /^\s*- /.test(line)) ?? '') ?? [];
    return { ...lastLine, text: `\n${dash}${quoted(glob, quote)}` };
  }
  if (/^[|>]/.test(value)) return { ...lastLine, text: `, ${glob}` };
  // Copilot's `applyTo` and Cursor's `globs` must stay one string with commas.
  const quote = /^["']/.exec(value)?.[0] ?? '';
  if (fieldKey(entry.key) !== 'relatedcode' && rule?.form !== 'list' && !glob.includes(quote || ' #')) {
    const separator = value.length > quote.length * 2 ? ',' : '';
    return { line: entry.line, column: valueAt + value.length - quote.length, text: `${separator}${glob}` };
  }
  const list = [...splitList(quote ? value.slice(1, -1) : value), glob].map((item) => quoted(item, quote)).join(', ');
  return { line: entry.line, column: valueAt, removes: value.length, text: `[${list}]` };
}
