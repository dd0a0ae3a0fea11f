/** Embedding vectors, at one byte for each dimension. Only a vector's direction has a meaning. */

export const DIMENSIONS = 384;
export type Vector = Int8Array;

const MAX_COMPONENT = 127;

export function quantize(values: Float32Array): Vector {
  const largest = values.reduce((top, value) => Math.max(top, Math.abs(value)), Number.MIN_VALUE);
  return Int8Array.from(values, (value) => Math.round((value / largest) * MAX_COMPONENT));
}

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let at = 0; at < DIMENSIONS; at++) sum += a[at]! * b[at]!;
  return sum;
}

export function lengthOf(vector: Vector): number {
  return Math.sqrt(dot(vector, vector)) || 1;
}
