import type { Span } from './workspace';

export type ProblemKind =
  'broken-citation' | 'cites-superseded' | 'dead-glob' | 'broken-link' | 'bad-front-matter' | 'duplicate-id' | 'stale';

export interface Problem {
  readonly kind: ProblemKind;
  readonly severity: 'error' | 'warning';
  readonly path: string;
  readonly line: number;
  readonly message: string;
  readonly span?: Span;
  /** Texts that would mend the problem in place of the span. */
  readonly fixes?: readonly { readonly title: string; readonly replacement: string }[];
}
