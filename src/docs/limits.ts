/** Past a limit comes a quick refusal that names it. */
export const LIMITS = {
  docBytes: 5 * 1024 * 1024,
  frontMatterBytes: 64 * 1024,
  codeBytes: 2 * 1024 * 1024,
  docs: 100_000,
  queryCharacters: 2000,
  queryNesting: 20,
  resultTokens: 20_000,
} as const;

/** A rough but model-independent measure of a text's cost. */
export const BYTES_PER_TOKEN = 4;
