/**
 * Breaks links and citations on purpose, in a copy of each repository, and counts how many `whydocs check` reports.
 * Usage: npm run bench -- checks REPOSITORY...   (VERBOSE=1 lists every miss)
 *
 * The links are picked by the plain patterns below, which share no code with the check, so a form that it cannot read
 * counts against it. Only a link that is seen to work is broken: its target's name must be that of a file, or of an anchor.
 */
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const CLI = path.resolve(import.meta.dirname, '../dist/cli.js');
/** For each repository and form, so that no large site or common form decides the score. */
const PER_FORM = 15;
const SEED = process.env.SEED ?? '1';

interface Form {
  readonly format: string;
  readonly name: string;
  /** Its first group is the target. */
  readonly pattern: RegExp;
  readonly breaks: 'file' | 'anchor' | 'id';
}

const form = (format: string, name: string, pattern: RegExp, breaks: Form['breaks'] = 'file'): Form => ({
  format,
  name,
  pattern,
  breaks,
});

const FORMS: readonly Form[] = [
  form('Markdown', 'file', /(?<!!)\[[^[\]]+\]\(([\w./%-]+\.[a-z]+)(?:#[^)]*)?\)/dg),
  form('Markdown', 'folder or address', /\]\(((?:[\w.-]*\/)*[\w-]+)\/?(?:#[^)]*)?\)/dg),
  form('Markdown', 'image', /!\[[^\]]*\]\(([\w./%-]+)\)/dg),
  form('Markdown', 'HTML', /<(?:a|img) [^>]*(?:href|src)="([\w./%-]+)"/dg),
  form('Markdown', 'definition', /^\[[^\]]+\]: ([\w./%-]+)$/dg),
  form('Markdown', 'anchor', /\]\([\w./-]*#([\w-]+)\)/dg, 'anchor'),
  form('Markdown', 'ref or include', /(?:ref "|\{\{#include |\{doc\}`)([\w./-]*\w)/dg),
  form('reStructuredText', ':doc:', /:doc:`(?:[^`<]*<)?([\w./-]+)>?`/dg),
  form('reStructuredText', ':ref:', /:ref:`(?:[^`<]*<)?([\w .-]+)>?`/dg, 'anchor'),
  form('reStructuredText', 'toctree', /^ {2,4}([\w./-]*[a-z][\w./-]*)$/dg),
  form('reStructuredText', 'image or include', /^ *\.\. (?:image|figure|include|literalinclude):: ([\w./-]+)$/dg),
  form('reStructuredText', 'file', /<([\w./-]+\.\w+)>`_/dg),
  form('AsciiDoc', 'xref', /xref:((?:\w+:)?[\w./-]+\.adoc)/dg),
  form('AsciiDoc', 'anchor', /(?:xref:[\w./:-]*#|<<)([\w-]+)[[,>]/dg, 'anchor'),
  form('AsciiDoc', 'include', /^include::([\w./:$-]+)\[/dg),
  form('AsciiDoc', 'image or file', /(?:image::?|link:)([\w./-]+)\[/dg),
  form('Citations', 'id', /^\s*(?:\/\/|#|\*).*?\bADR[- ](\d+)\b/dg, 'id'),
  form('Citations', 'path', /^\s*(?:\/\/|#|\*).*?[\s(`]((?:[\w.-]+\/)+[\w.-]+\.(?:md|rst|adoc))\b/dg),
];
const FORMATS: Readonly<Record<string, string>> = {
  '.md': 'Markdown',
  '.mdx': 'Markdown',
  '.rst': 'reStructuredText',
  '.adoc': 'AsciiDoc',
};
const CODE = /\.(?:[jt]sx?|py|go|rs|java|kt|cs|rb|php|sh|ya?ml|tf|proto|[ch](?:pp)?)$/;
/** What the manual says is never checked. */
const EXEMPT =
  /change-?log|release[-_]?notes|template|(?:^|\/)(?:testdata|fixtures|__fixtures__|vendor|third[-_]party|node_modules)\//i;

interface Place {
  readonly form: Form;
  readonly file: string;
  readonly line: number;
  readonly start: number;
  readonly target: string;
}

const stemOf = (file: string): string => path.basename(file.replace(/.*[$:]/, '')).replace(/(?<=.)\.\w+$/, '');
const keyOf = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, '');
const hashOf = (text: string): string =>
  createHash('sha1')
    .update(SEED + text)
    .digest('hex');

/** The lines of a file, with those of code blocks and comments left empty. */
function proseOf(text: string, format: string): string[] {
  const blank = (block: string): string => block.replace(/[^\n]/g, '');
  if (format === 'Markdown')
    return text.replace(/^[ \t>]*(`{3,}|~{3,})[^]*?^[ \t>]*\1|<!--[^]*?-->/gm, blank).split('\n');
  if (format === 'AsciiDoc') return text.replace(/^(-{4,}|\/{4,}|\.{4,})\n[^]*?^\1$|^\/\/.*/gm, blank).split('\n');
  const code = /^( *)(?:\.\. code.*|(?![ .]).*::)\n(?:\1 .*\n|\n)*/gm;
  return (format === 'Citations' ? text : text.replace(code, blank)).split('\n');
}

function placesIn(root: string, files: readonly string[]): Place[] {
  const names = new Set(files.flatMap((file) => file.split('/').map(stemOf)));
  const numbers = new Set(
    files.flatMap((file) => /(?:adr|decision).*?\b0*(\d{1,4})-[^/]*\.\w+$/i.exec(file)?.[1] ?? []),
  );
  const anchors = new Set<string>();
  const places: Place[] = [];
  for (const file of files) {
    const format = FORMATS[path.extname(file)] ?? (CODE.test(file) ? 'Citations' : undefined);
    if (!format || EXEMPT.test(file)) continue;
    const text = fs.readFileSync(path.join(root, file), 'utf8');
    if (format !== 'Citations')
      for (const [, name = ''] of text.matchAll(/^(?:[#=]+ |\.\. _|\[[[#])(.*)/gm)) anchors.add(keyOf(name));
    const forms = FORMS.filter(
      (each) => each.format === format && (each.name !== 'toctree' || text.includes('toctree::')),
    );
    proseOf(text, format).forEach((line, position) => {
      for (const each of forms) {
        for (const match of line.matchAll(each.pattern)) {
          const start = match.indices?.[1]?.[0] ?? 0;
          const isShown = format === 'Markdown' && line.slice(0, match.index).split('`').length % 2 === 0;
          if (!isShown) places.push({ form: each, file, line: position + 1, start, target: match[1] ?? '' });
        }
      }
    });
  }
  const works = {
    file: (target: string) => names.has(stemOf(target)),
    anchor: (target: string) => anchors.has(keyOf(target)),
    id: (target: string) => numbers.has(String(Number(target))),
  };
  return places.filter(({ form: { breaks }, target }) => works[breaks](target));
}

/** As after a rename: the last name is one that nothing has. */
function brokenTarget({ form: { breaks }, target }: Place): string {
  if (breaks === 'id') return String(Number(target) + 500).padStart(target.length, '0');
  const name = `lost-${hashOf(target).slice(0, 4).replace(/\d/g, 'q')}`;
  if (breaks === 'anchor') return name;
  const at = target.lastIndexOf(stemOf(target));
  return target.slice(0, at) + name + target.slice(at + stemOf(target).length);
}

/** The `file:line` of each broken link and citation. */
function reported(root: string, cache: string): Set<string> {
  const options = { env: { ...process.env, WHYDOCS_CACHE_DIR: cache }, encoding: 'utf8', maxBuffer: 2 ** 30 } as const;
  const { stdout, stderr } = spawnSync(process.execPath, [CLI, 'check', '--all', '--json', '--root', root], options);
  if (!stdout) throw new Error(`whydocs check printed nothing: ${stderr}`);
  const { problems } = JSON.parse(stdout) as { problems: { kind: string; path: string; line: number }[] };
  return new Set(problems.filter(({ kind }) => kind.startsWith('broken-')).map((each) => `${each.path}:${each.line}`));
}

function trial(repository: string): { place: Place; found: boolean }[] {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'whydocs-bench-'));
  const [root, cache] = [path.join(scratch, path.basename(path.resolve(repository))), path.join(scratch, 'cache')];
  try {
    fs.cpSync(repository, root, { recursive: true, verbatimSymlinks: true });
    const listed = execFileSync('git', ['-C', root, 'ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
      maxBuffer: 2 ** 30,
    });
    const files = listed
      .toString()
      .split('\0')
      .filter((file) => file && fs.lstatSync(path.join(root, file), { throwIfNoEntry: false })?.isFile());
    const at = ({ file, line }: Place): string => `${file}:${line}`;
    // A line that has a finding already, or another broken link, could not show whether this one was found.
    const taken = reported(root, cache);
    const shuffled = placesIn(root, files)
      .map((place) => ({ place, order: hashOf(at(place) + place.start) }))
      .sort((a, b) => (a.order < b.order ? -1 : 1));
    const picked: Place[] = [];
    for (const { place } of shuffled) {
      if (taken.has(at(place)) || picked.filter((other) => other.form === place.form).length >= PER_FORM) continue;
      taken.add(at(place));
      picked.push(place);
      const file = path.join(root, place.file);
      const lines = fs.readFileSync(file, 'utf8').split('\n');
      const line = lines[place.line - 1] ?? '';
      const start = line.startsWith(place.target, place.start) ? place.start : line.lastIndexOf(place.target);
      lines[place.line - 1] = line.slice(0, start) + brokenTarget(place) + line.slice(start + place.target.length);
      fs.writeFileSync(file, lines.join('\n'));
    }
    const after = reported(root, cache);
    return picked.map((place) => ({ place, found: after.has(at(place)) }));
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

export function run(repositories: readonly string[]): void {
  if (repositories.length === 0)
    throw new Error('Name the clones to break links in: npm run bench -- checks REPOSITORY...');
  const results = repositories.flatMap((repository) => {
    const trials = trial(repository);
    const misses = trials.filter(({ found }) => !found);
    console.error(`${repository}: ${trials.length - misses.length} of ${trials.length}`);
    if (process.env.VERBOSE)
      for (const { place } of misses) console.error(`  ${place.form.name} ${place.file}:${place.line} ${place.target}`);
    return trials;
  });
  const row = (format: string, name?: string): object[] => {
    const own = results.filter(({ place }) => place.form.format === format && (!name || place.form.name === name));
    const found = own.filter((each) => each.found).length;
    return own.length > 0
      ? [{ format, form: name ?? 'all', broken: own.length, found, share: Number((found / own.length).toFixed(3)) }]
      : [];
  };
  console.table([
    ...FORMS.flatMap(({ format, name }) => row(format, name)),
    ...[...new Set(FORMS.map(({ format }) => format))].flatMap((format) => row(format)),
  ]);
}
