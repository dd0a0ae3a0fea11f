/**
 * Fits a linear model under a softmax by Newton's method. A ranking is one choice among a query's candidates. Logistic
 * regression is the choice between a candidate and a row of zeros.
 */

export interface Choice {
  /** The features of each option. */
  readonly options: readonly (readonly number[])[];
  /** How the right answer is spread over the options. Adds up to 1. */
  readonly target: readonly number[];
  readonly weight: number;
}

const MAX_STEPS = 30;
/** No weight moves further in one step, which keeps the first steps from overshooting. */
const MAX_MOVE = 2;
const CONVERGED = 0.02;

/** Solves a positive definite system by Gaussian elimination, in place. */
function solve(matrix: Float64Array[], vector: number[]): number[] {
  for (const [pivot, pivotRow] of matrix.entries()) {
    for (const [at, row] of matrix.entries()) {
      if (at === pivot) continue;
      const factor = row[pivot]! / pivotRow[pivot]!;
      pivotRow.forEach((value, column) => (row[column]! -= factor * value));
      vector[at]! -= factor * vector[pivot]!;
    }
  }
  return vector.map((value, at) => value / matrix[at]![at]!);
}

/** Adds one choice's part of the gradient, and of the lower triangle of the Hessian. */
function accumulate(
  { options, target, weight }: Choice,
  weights: readonly number[],
  gradient: number[],
  hessian: Float64Array[],
): void {
  const odds = options.map((features) => Math.exp(features.reduce((sum, value, at) => sum + value * weights[at]!, 0)));
  const total = odds.reduce((sum, value) => sum + value, 0);
  const expected = weights.map((_, at) => options.reduce((sum, row, one) => sum + row[at]! * odds[one]!, 0) / total);
  for (const [one, features] of options.entries()) {
    const chance = odds[one]! / total;
    for (let row = 0; row < features.length; row++) {
      gradient[row]! += weight * (chance - target[one]!) * features[row]!;
      const [cells, scaled] = [hessian[row]!, weight * chance * (features[row]! - expected[row]!)];
      for (let column = 0; column <= row; column++) cells[column]! += scaled * (features[column]! - expected[column]!);
    }
  }
}

/** Starts from `start`, and minimises the cross-entropy plus an L2 penalty. */
export function fitChoices(choices: readonly Choice[], start: readonly number[], penalty: number): number[] {
  let weights = [...start];
  for (let step = 0, moved = Infinity; step < MAX_STEPS && moved > CONVERGED; step++) {
    const gradient = weights.map((weight) => penalty * weight);
    const hessian = weights.map((_, at) => new Float64Array(weights.length).fill(penalty, at, at + 1));
    for (const choice of choices) accumulate(choice, weights, gradient, hessian);
    hessian.forEach((cells, row) => cells.subarray(0, row).forEach((value, column) => (hessian[column]![row] = value)));
    const move = solve(hessian, gradient);
    moved = Math.max(...move.map(Math.abs));
    weights = weights.map((weight, at) => weight - move[at]! * Math.min(1, MAX_MOVE / moved));
  }
  return weights;
}
