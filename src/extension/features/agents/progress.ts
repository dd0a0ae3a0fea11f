/** The tools that are also offered as language-model tools, and what the chat says while each runs. */

export type Input = Readonly<Record<string, unknown>>;

/** Input is validated only when the tool runs, so it may be anything here. */
const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');

export const PROGRESS: Readonly<Record<string, (input: Input) => string>> = {
  search_docs: ({ query }) => `Searching the docs for “${textOf(query)}”`,
  get_doc({ doc_path, sections }) {
    const parts = Array.isArray(sections) ? sections.map((name) => `“${textOf(name)}”`).join(', ') : '';
    return `Reading ${parts && `${parts} in `}${textOf(doc_path) || 'a doc'}`;
  },
  find_related_docs: ({ code_path }) =>
    `Finding the docs that govern ${textOf(code_path).split(/[\\/]/).at(-1) || 'the code'}`,
};
