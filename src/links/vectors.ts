/** Weighted terms. */

export type Vector = ReadonlyMap<string, number>;

export function countsOf(terms: Iterable<string>): Map<string, number> {
  const counts = new Map<string, number>();
  for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + 1);
  return counts;
}

export function mapped(vector: Vector, weightOf: (weight: number, term: string) => number): Map<string, number> {
  return new Map([...vector].map(([term, weight]) => [term, weightOf(weight, term)]));
}

/** The heaviest terms, heaviest first. Of equal ones, the earlier stay. */
export function heaviest(vector: Vector, count: number): Map<string, number> {
  return new Map([...vector].sort((a, b) => b[1] - a[1]).slice(0, count));
}

export function dot(first: Vector, second: Vector): number {
  let sum = 0;
  for (const [term, weight] of first) sum += weight * (second.get(term) ?? 0);
  return sum;
}

/** Scaled to length 1, so that `dot` gives a cosine. */
export function unit(vector: Vector): Vector {
  const length = Math.sqrt(dot(vector, vector)) || 1;
  return mapped(vector, (weight) => weight / length);
}

/** The tenth use of a word says less than the first. */
export const damped = (count: number): number => 1 + Math.log(count);

export function weightedSum<Name extends string>(weights: Record<Name, number>, signals: Record<Name, number>): number {
  return (Object.keys(weights) as Name[]).reduce((sum, name) => sum + weights[name] * signals[name], 0);
}
