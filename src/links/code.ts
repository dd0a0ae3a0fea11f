/** What is kept of a code file between questions. */
import { isMinified } from './comments';
import type { Reference, ReferenceFinder } from './references';
import { mainSymbolsOf } from './symbols';

export interface CodeSummary {
  readonly references: readonly Reference[];
  readonly symbols: readonly string[];
}

/** Undefined where there is nothing to keep. */
export function summarize(path: string, text: string, finder: ReferenceFinder): CodeSummary | undefined {
  if (isMinified(path, text)) return undefined;
  const summary = { references: finder.find(path, text), symbols: mainSymbolsOf(path, text) };
  // The copy lets go of the file's text, which every slice of it would keep in memory.
  return summary.references.length + summary.symbols.length > 0 ? structuredClone(summary) : undefined;
}
