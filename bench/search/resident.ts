/** What an engine does inside a long-running process. */
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';

export interface Job {
  /** Asked first and not timed, so that the code is compiled while no timed query has been seen before. */
  readonly warmUp: readonly string[];
  readonly queries: readonly string[];
  /** The docs to edit, one after another. */
  readonly edits: readonly string[];
}

export interface Outcome {
  readonly milliseconds: number[];
  /** By query: the paths found. */
  readonly answers: string[][];
  readonly editMilliseconds?: number[];
}

export function readJob(file: string): Job {
  return JSON.parse(fs.readFileSync(file, 'utf8')) as Job;
}

const IDLE_MS = 500;
const IDLE_CPU_MS = 10;
const MAX_WAIT_MS = 60_000;

/** Waits until the work that follows a start, compiling included, is over. */
async function idle(): Promise<void> {
  for (let busy = true, waited = 0; busy && waited < MAX_WAIT_MS; waited += IDLE_MS) {
    const before = process.cpuUsage();
    await setTimeout(IDLE_MS);
    const { user, system } = process.cpuUsage(before);
    busy = (user + system) / 1000 > IDLE_CPU_MS;
  }
}

export async function answer(
  { warmUp, queries }: Job,
  search: (query: string) => Promise<string[]> | string[],
): Promise<Outcome> {
  for (const query of warmUp) await search(query);
  await idle();
  const outcome: Outcome = { milliseconds: [], answers: [] };
  for (const query of queries) {
    const started = performance.now();
    outcome.answers.push(await search(query));
    outcome.milliseconds.push(performance.now() - started);
  }
  return outcome;
}
