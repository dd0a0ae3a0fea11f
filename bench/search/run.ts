/** Measures WhyDocs beside SQLite FTS5, qmd and MiniSearch, and prints Markdown for docs/benchmarks.md. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { copyDocs, docsIn, quality, type Question, readQuestions, spread, titleOf } from './corpus';
import { type Engine, fts5, minisearch, peerNode, qmd, whydocs } from './engines';
import { measure, median } from './process';
import type { Job, Outcome } from './resident';
import { markdownTable } from './table';

const USAGE = `Usage: npm run bench -- CORPUS [QUESTIONS] [--rounds N] [--without fts5|qmd|minisearch]...
       npm run bench -- related|start|server|editor|semantic|fit ARGS`;
const PEERS = { fts5, qmd, minisearch };
/** Whole search processes, each with another query. */
const STARTS = 5;
const ROUNDS = 3;
const TITLE_QUERIES = 100;
const EDITS = 20;

interface Figures {
  readonly name: string;
  readonly coldCpu: number;
  readonly coldPeak: number;
  readonly startCpu: number;
  readonly startWall: number;
  readonly query: number;
  readonly peak: number;
  readonly quality: number;
  readonly edits: readonly number[];
}

const number = (value: number): string =>
  value.toLocaleString('en', value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });
const ROWS: readonly { label: string; of(figures: Figures): number; unit?: string }[] = [
  { label: 'Cold index, CPU time', of: ({ coldCpu }) => coldCpu, unit: 's' },
  { label: 'Whole search process, wall time', of: ({ startWall }) => startWall, unit: 's' },
  { label: 'Whole search process, CPU time', of: ({ startCpu }) => startCpu, unit: 's' },
  { label: 'Median query in a running process', of: ({ query }) => query, unit: 'ms' },
  { label: 'Peak memory', of: ({ peak }) => Math.round(peak), unit: 'MB' },
  { label: 'nDCG@10', of: (figures) => figures.quality },
];

function figuresOf(engine: Engine, job: Job, questions: readonly Question[], scratch: string): Figures {
  console.error(`Measuring ${engine.name}`);
  const queries = job.queries.map(engine.phrase);
  const cold = measure(engine.index, scratch);
  const starts = spread(queries, STARTS).map((query) => measure(engine.search(query), scratch));
  const jobFile = path.join(scratch, 'job.json');
  fs.writeFileSync(jobFile, JSON.stringify({ ...job, warmUp: job.warmUp.map(engine.phrase), queries }));
  const resident = measure(engine.resident(jobFile), scratch);
  const { milliseconds, answers, editMilliseconds = [] } = JSON.parse(resident.stdout) as Outcome;
  return {
    name: engine.name,
    coldCpu: cold.cpuSeconds,
    coldPeak: cold.peakMegabytes,
    startCpu: median(starts.map(({ cpuSeconds }) => cpuSeconds)),
    startWall: median(starts.map(({ wallSeconds }) => wallSeconds)),
    query: median(milliseconds),
    peak: Math.max(...[cold, ...starts, resident].map(({ peakMegabytes }) => peakMegabytes)),
    quality: quality(questions, answers),
    edits: editMilliseconds,
  };
}

/** One engine's rounds as one: the median of each figure, and all of the edits. */
function summary(rounds: readonly Figures[]): Figures {
  const of = (key: Exclude<keyof Figures, 'name' | 'edits'>): number => median(rounds.map((round) => round[key]));
  return {
    name: rounds[0]!.name,
    coldCpu: of('coldCpu'),
    coldPeak: of('coldPeak'),
    startCpu: of('startCpu'),
    startWall: of('startWall'),
    query: of('query'),
    peak: of('peak'),
    quality: of('quality'),
    edits: rounds.flatMap(({ edits }) => edits),
  };
}

function table(ours: Figures, peers: readonly Figures[]): string {
  const [all, rival] = [[ours, ...peers], peers.find(({ name }) => name === 'qmd')];
  const header = ['', ...all.map(({ name }) => name), ...(rival ? ['WhyDocs ÷ qmd'] : [])];
  const rows = ROWS.filter(({ of }) => !Number.isNaN(of(ours))).map(({ label, of, unit }) => [
    label,
    ...all.map((figures) => (unit ? `${number(of(figures))} ${unit}` : of(figures).toFixed(3))),
    ...(rival ? [unit ? `${(of(ours) / of(rival)).toFixed(2)}×` : ''] : []),
  ]);
  return markdownTable(header, rows);
}

/** The cold index of all docs against that of every tenth. */
function growth(all: Figures, docs: readonly string[], corpus: string, scratch: string, node: string): string {
  const tenth = path.join(scratch, 'tenth');
  copyDocs(spread(docs, docs.length / 10), corpus, tenth);
  const small = measure(whydocs(tenth, scratch, node).index, scratch);
  const [time, memory] = [all.coldCpu / small.cpuSeconds, all.coldPeak / small.peakMegabytes];
  return `All docs cost ${time.toFixed(1)}× the CPU time and ${memory.toFixed(1)}× the memory of every tenth doc.`;
}

export function run(args: string[]): Promise<void> {
  const options = { without: { type: 'string', multiple: true }, rounds: { type: 'string' } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [source, questionFile] = positionals.map((given) => path.resolve(process.env.INIT_CWD ?? '', given));
  const without = values.without ?? [];
  if (!source || positionals.length > 2 || without.some((name) => !(name in PEERS))) throw new Error(USAGE);
  const roundCount = Number(values.rounds ?? ROUNDS);
  if (!Number.isInteger(roundCount) || roundCount < 1) throw new Error('--rounds must be a whole number, 1 or more.');
  const docs = fs.statSync(source, { throwIfNoEntry: false })?.isDirectory() ? docsIn(source) : [];
  if (docs.length === 0) throw new Error(`${source} is not a folder with .md files.\n${USAGE}`);

  const titles = spread(docs, TITLE_QUERIES * 2).map((doc) => titleOf(source, doc));
  const questions = questionFile
    ? readQuestions(questionFile)
    : titles.filter((_, at) => at % 2 === 0).map((query) => ({ query, relevant: [] }));
  const warmUp = titles.filter((_, at) => at % 2 === 1);
  const job = { warmUp, queries: questions.map(({ query }) => query), edits: spread(docs, EDITS) };
  // All run on one Node, because its versions differ more in start-up time than the engines do.
  const node = without.includes('qmd') && without.includes('fts5') ? process.execPath : peerNode();
  const version = execFileSync(node, ['--version'], { encoding: 'utf8' }).trim();

  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'whydocs-bench-')));
  try {
    // A copy, because docs get edited.
    const corpus = path.join(scratch, 'corpus');
    copyDocs(docs, source, corpus);
    const engines = [whydocs, ...Object.entries(PEERS).flatMap(([name, peer]) => (without.includes(name) ? [] : peer))];
    // The engines take turns, so that a slow spell of the machine does not fall on one alone.
    const rounds = Array.from({ length: roundCount }, () =>
      engines.map((engine) => figuresOf(engine(corpus, scratch, node), job, questions, scratch)),
    );
    const summaryOf = (engine: number): Figures => summary(rounds.map((round) => round[engine]!));
    const [ours, peers] = [summaryOf(0), engines.slice(1).map((_, peer) => summaryOf(peer + 1))];
    const megabytes = docs.reduce((sum, doc) => sum + fs.statSync(path.join(corpus, doc)).size, 0) / 2 ** 20;
    const size = `${number(docs.length)} docs, ${number(megabytes)} MB, ${number(questions.length)} queries, ${roundCount} rounds.`;
    const machine = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, Node ${version}.`;
    const edits = `An edited doc is searchable after ${number(median(ours.edits))} ms, and ${number(Math.max(...ours.edits))} ms at worst.`;
    console.log(
      [`${size} ${machine}`, table(ours, peers), `${edits}\n${growth(ours, docs, corpus, scratch, node)}`].join('\n\n'),
    );
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
  return Promise.resolve();
}
