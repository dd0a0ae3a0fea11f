/** What an engine does inside a process that stays. */
import fs from 'node:fs';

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

export async function answer(
  { warmUp, queries }: Job,
  search: (query: string) => Promise<string[]> | string[],
): Promise<Outcome> {
  for (const query of warmUp) await search(query);
  const outcome: Outcome = { milliseconds: [], answers: [] };
  for (const query of queries) {
    const started = performance.now();
    outcome.answers.push(await search(query));
    outcome.milliseconds.push(performance.now() - started);
  }
  return outcome;
}
