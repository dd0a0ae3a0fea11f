// A workspace with enough files for its tree and link tables to be saved.
import type { Files } from './workspace';

export const FILLER: Files = Object.fromEntries(
  Array.from({ length: 1020 }, (_, n) => [`assets/${n % 6}/${n}.png`, '']),
);
