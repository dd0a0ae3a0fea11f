import { entry, headline, numbered, quotedPath, successorNote } from '../entries';
import { filledText, maxResults } from '../inputs';
import { defineTool } from '../tool';

const DEFAULT_RESULTS = 10;

export const findRelatedDocs = defineTool({
  name: 'find_related_docs',
  title: 'Find the docs that govern a file',
  description:
    'Finds the decisions, runbooks and compliance rules that govern a code file, each with its reason. ' +
    'Call it before you edit or create a file, and read what it gives with get_doc.',
  input: {
    code_path: filledText('Relative to the project, or absolute; the file need not exist yet'),
    max_results: maxResults(DEFAULT_RESULTS),
  },
  async run({ code_path, max_results: limit = DEFAULT_RESULTS }, { library }) {
    const { file, docs, more } = await library.related({ file: code_path, limit });
    if (docs.length === 0) return `No doc governs ${quotedPath(file)}. For its topic, try search_docs.`;
    const { text, count } = numbered(
      docs.map(({ doc, basis, why, section }) =>
        entry(
          headline(doc),
          `${basis}: ${why}`,
          section && `Section: ${section.heading}, line ${section.line}`,
          successorNote(doc),
        ),
      ),
    );
    const left = more + docs.length - count;
    const closing = `${left > 0 ? `${left} more: raise max_results. ` : ''}Read them with get_doc before you edit the file.`;
    return [`Docs for ${quotedPath(file)}, best first:`, text, closing].join('\n');
  },
});
