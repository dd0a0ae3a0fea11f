/** Fits a linear ranking model by a listwise loss: the cross-entropy of a softmax over each query's candidates. */

export interface Candidate {
  readonly features: readonly number[];
  readonly isRelevant: boolean;
}

/** For each query, its candidates. */
export type Lists = readonly (readonly Candidate[])[];

export interface Group {
  readonly lists: Lists;
  /** The group's share of the loss, whatever its number of queries. */
  readonly weight: number;
}

/** The L2 penalty. It only keeps correlated features from taking large weights that cancel. */
const PENALTY = 0.002;
/** Gradient descent with momentum. For features between 0 and 1, the weights are stable to two decimals by the end. */
const STEPS = 500;
const RATE = 2;
const MOMENTUM = 0.9;

export function scoreOf(features: readonly number[], weights: readonly number[]): number {
  return features.reduce((sum, value, at) => sum + value * weights[at]!, 0);
}

/** Adds the gradient of one list's loss, times `share`. */
function addGradient(gradient: number[], list: readonly Candidate[], weights: readonly number[], share: number): void {
  const odds = list.map(({ features }) => Math.exp(scoreOf(features, weights)));
  const total = odds.reduce((sum, value) => sum + value, 0);
  const relevant = list.filter(({ isRelevant }) => isRelevant).length;
  list.forEach(({ features, isRelevant }, at) => {
    const error = odds[at]! / total - (isRelevant ? 1 / relevant : 0);
    features.forEach((value, feature) => (gradient[feature]! += share * error * value));
  });
}

/** One weight for each feature, none negative. Queries without a relevant candidate teach nothing, and are skipped. */
export function fitWeights(groups: readonly Group[], featureCount: number): number[] {
  const usable = groups
    .map(({ lists, weight }) => ({ weight, lists: lists.filter((list) => list.some(({ isRelevant }) => isRelevant)) }))
    .filter(({ lists }) => lists.length > 0);
  const totalWeight = usable.reduce((sum, { weight }) => sum + weight, 0);
  let weights = new Array<number>(featureCount).fill(0);
  let velocity = weights;
  for (let step = 0; step < STEPS; step++) {
    const gradient = weights.map((weight) => PENALTY * weight);
    for (const { lists, weight } of usable) {
      for (const list of lists) addGradient(gradient, list, weights, weight / totalWeight / lists.length);
    }
    velocity = velocity.map((value, at) => MOMENTUM * value - RATE * gradient[at]!);
    weights = weights.map((weight, at) => Math.max(0, weight + velocity[at]!));
  }
  return weights;
}
