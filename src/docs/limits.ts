/** Input past a limit is refused quickly, with a message that names the limit. */
export const LIMITS = {
  docBytes: 5 * 1024 * 1024,
  frontMatterBytes: 64 * 1024,
  codeBytes: 2 * 1024 * 1024,
  docs: 100_000,
  queryCharacters: 2000,
  queryNesting: 20,
  resultTokens: 20_000,
} as const;

/** Estimates a text's length in language-model tokens: rough, but the same for every model. */
export const BYTES_PER_TOKEN = 4;
