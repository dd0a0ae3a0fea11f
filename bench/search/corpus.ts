/** The docs and questions of a run, and how answers are scored. */
import fs from 'node:fs';
import path from 'node:path';
import { stemOf } from '../../src/docs/formats';

export interface Question {
  readonly query: string;
  /** Paths from the corpus's folder. */
  readonly relevant: readonly string[];
}

export const RESULTS = 10;

/** Markdown only, and nothing hidden or installed: what every engine reads. */
export function docsIn(folder: string): string[] {
  return fs
    .readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name.endsWith('.md'))
    .map((entry) => path.relative(folder, path.join(entry.parentPath, entry.name)).replaceAll(path.sep, '/'))
    .filter((doc) => !/(^|\/)(\.|node_modules\/)/.test(doc))
    .sort();
}

export function copyDocs(docs: readonly string[], from: string, to: string): void {
  fs.mkdirSync(to, { recursive: true });
  for (const doc of docs) fs.cpSync(path.join(from, doc), path.join(to, doc), { preserveTimestamps: true });
}

/** About `count` items, evenly spread. */
export function spread<T>(items: readonly T[], count: number): T[] {
  const step = Math.max(1, Math.round(items.length / count));
  return items.filter((_, at) => at % step === 0);
}

/** A doc's first heading, or else its file name, as a query. */
export function titleOf(folder: string, doc: string): string {
  const heading = /^#+ +([^<\n]{1,100})/m.exec(fs.readFileSync(path.join(folder, doc), 'utf8'))?.[1];
  return (
    (heading ?? stemOf(doc))
      .replace(/[^\p{L}\p{N}]+/gu, ' ')
      .trim()
      .toLowerCase() || 'readme'
  );
}

export function readQuestions(file: string): Question[] {
  const questions = fs
    .readFileSync(file, 'utf8')
    .split('\n')
    .flatMap((line, before) => {
      if (line.trim() === '') return [];
      try {
        const { query, relevant = [] } = JSON.parse(line) as Partial<Question>;
        if (typeof query === 'string' && Array.isArray(relevant)) return [{ query, relevant }];
      } catch {
        // Refused below, as a line of the wrong shape is.
      }
      throw new Error(`${file}, line ${before + 1}, is not of the form {"query": "…", "relevant": ["path"]}.`);
    });
  if (questions.length === 0) throw new Error(`${file} has no questions.`);
  return questions;
}

/** The mean nDCG@10 of the questions that have labels; NaN where none has. */
export function quality(questions: readonly Question[], answers: readonly (readonly string[])[]): number {
  const gains = (hits: readonly boolean[]): number =>
    hits.slice(0, RESULTS).reduce((sum, isRight, rank) => sum + (isRight ? 1 / Math.log2(rank + 2) : 0), 0);
  const scores = questions.flatMap(({ relevant }, at) => {
    const found = (answers[at] ?? []).map((doc) => relevant.includes(doc));
    return relevant.length > 0 ? gains(found) / gains(relevant.map(() => true)) : [];
  });
  return scores.reduce((sum, score) => sum + score, 0) / scores.length;
}
