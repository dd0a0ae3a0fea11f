/** `npm run bench -- related DIR...`: how fast and how good the related docs are, on repositories of your choice. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Library } from '../src/library/api';
import { createLibrary } from '../src/library/library';
import { findRelatedDocs } from '../src/tools/definitions/find-related-docs';

const TIMED_FILES = 300;
const HIDDEN_FILES = 300;
const STRANGERS_PER_REPOSITORY = 15;
const SOURCE = /\.(?:[jt]sx?|py|go|rs|java|kt|rb|cs|c|cpp|swift|php)$/;

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const rounded = (value: number | undefined, digits: number): number | string =>
  value === undefined || Number.isNaN(value) ? '' : Number(value.toFixed(digits));

function evenly<T>(values: readonly T[], count: number): T[] {
  const stride = Math.ceil(values.length / count);
  return values.filter((_, position) => position % stride === 0);
}

function sourceFiles(dir: string): string[] {
  const listing = execFileSync('git', ['ls-files', '-z'], { cwd: dir, encoding: 'utf8', maxBuffer: 2 ** 28 });
  const isRegular = (file: string): boolean =>
    !!fs.lstatSync(path.join(dir, file), { throwIfNoEntry: false })?.isFile();
  return listing.split('\0').filter((file) => SOURCE.test(file) && !/(?:^|\/)vendor\//.test(file) && isRegular(file));
}

async function cpuMs(work: () => Promise<unknown>): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** Each file is asked for once, so no answer is remembered. */
async function speed(library: Library, files: readonly string[]): Promise<object> {
  const ask = (file: string): Promise<unknown> => findRelatedDocs.run({ code_path: file }, { library });
  const scan = await cpuMs(() => ask('warm-up.ts'));
  const [wall, cpu]: [number[], number[]] = [[], []];
  for (const file of evenly(files, TIMED_FILES)) {
    const start = performance.now();
    cpu.push(await cpuMs(() => ask(file)));
    wall.push(performance.now() - start);
  }
  const percentile = (times: number[], share: number): number | string =>
    rounded(times.toSorted((a, b) => a - b)[Math.floor(times.length * share)], 1);
  return {
    'scan CPU ms': Math.round(scan),
    'p50 ms': percentile(wall, 0.5),
    'p95 ms': percentile(wall, 0.95),
    'p95 CPU ms': percentile(cpu, 0.95),
  };
}

/** Hides the citing lines of one file at a time, and looks for the docs that they cited. */
async function recall(library: Library, dir: string, files: readonly string[]): Promise<object> {
  const citing = [];
  for (const file of files) {
    const citations = await library.citations({ file });
    if (citations.length > 0) citing.push({ file, citations });
  }
  const rows = [];
  for (const { file, citations } of evenly(citing, HIDDEN_FILES)) {
    const wanted = new Set(citations.flatMap(({ targets }) => targets.map(({ doc }) => doc.path)));
    const lines = fs.readFileSync(path.join(dir, file), 'utf8').split('\n');
    const text = lines.filter((_, at) => !citations.some(({ line }) => line === at + 1)).join('\n');
    const { docs } = await library.related({ file, text });
    const ranks = docs.flatMap(({ doc }, rank) => (wanted.has(doc.path) ? [rank] : []));
    rows.push({
      recall: ranks.filter((rank) => rank < 5).length / wanted.size,
      reciprocal: 1 / ((ranks[0] ?? Infinity) + 1),
    });
  }
  return {
    'citing files': citing.length,
    'recall@5': rounded(mean(rows.map((row) => row.recall)), 3),
    MRR: rounded(mean(rows.map((row) => row.reciprocal)), 3),
  };
}

/** Shows the library the files of the other repositories, as unsaved ones. It should suggest nothing. */
async function restraint(library: Library, others: readonly string[]): Promise<object> {
  const silent: number[] = [];
  for (const dir of others) {
    for (const file of evenly(sourceFiles(dir), STRANGERS_PER_REPOSITORY)) {
      const text = fs.readFileSync(path.join(dir, file), 'utf8');
      const { docs } = await library.related({ file: `elsewhere/${path.basename(file)}`, text });
      silent.push(Number(docs.every(({ basis }) => basis !== 'inferred')));
    }
  }
  return { 'silent on strangers': rounded(mean(silent), 3) };
}

export async function run(dirs: string[]): Promise<void> {
  if (dirs.length === 0) throw new Error('Name one or more git repositories: npm run bench -- related DIR...');
  const cacheDir = fs.mkdtempSync(path.join(os.tmpdir(), 'whydocs-bench-'));
  const rows: Record<string, object> = {};
  try {
    for (const dir of dirs) {
      const library = createLibrary({ roots: [{ dir }], cacheDir });
      const [files, { docs }] = [sourceFiles(dir), await library.info()];
      rows[path.basename(dir)] = {
        docs,
        'source files': files.length,
        ...(await speed(library, files)),
        ...(await recall(library, dir, files)),
        ...(await restraint(
          library,
          dirs.filter((other) => other !== dir),
        )),
      };
      await library.close();
    }
  } finally {
    fs.rmSync(cacheDir, { recursive: true, force: true });
  }
  console.table(rows);
}
