import { z } from 'zod';
import { entry, headline, numbered, quotedPath, sectionAndLine, successorNote } from '../entries';
import { filledText, maxResults } from '../inputs';
import { defineTool } from '../tool';

const DEFAULT_RESULTS = 10;
/** The most conventions to name on their one line. */
const CONVENTIONS_SHOWN = 20;

export const findRelatedDocs = defineTool({
  name: 'find_related_docs',
  title: 'Find the docs that govern a file',
  description:
    'Finds the decisions, runbooks and compliance rules that govern a code file, each with its reason. ' +
    'Call it before you edit or create a file, and read what it gives with get_doc.',
  input: {
    code_path: filledText('Relative to the project, or absolute; the file need not exist yet'),
    max_results: maxResults(DEFAULT_RESULTS),
    weak: z.boolean().optional().describe('Also unlikely guesses'),
  },
  async run({ code_path, max_results: limit = DEFAULT_RESULTS, weak }, { library }) {
    const { file, docs, more, moreWide, notice } = await library.related({ file: code_path, limit, weak });
    if (docs.length === 0) return lines(`No doc governs ${quotedPath(file)}. For its topic, try search_docs.`, notice);
    const specific = docs.filter(({ scope }) => scope !== 'wide');
    const { text, count } = numbered(
      specific.map(({ doc, basis, why, section, evidence, weak: isWeak }) =>
        entry(
          headline(doc),
          `${basis}${isWeak ? ' (weak guess)' : ''}: ${why}`,
          section && `Section: ${sectionAndLine(doc, section.heading, section.line)}`,
          evidence && `${sectionAndLine(doc, undefined, evidence.line)}: "${evidence.text}"`,
          successorNote(doc),
        ),
      ),
    );
    const conventions = docs.filter(({ scope }) => scope === 'wide').map(({ doc }) => quotedPath(doc.path));
    const left = more - moreWide + specific.length - count;
    return lines(
      count > 0 ? `Docs for ${quotedPath(file)}, best first:` : `No doc is specific to ${quotedPath(file)}.`,
      text,
      conventionsLine(conventions, moreWide),
      notice,
      count > 0 &&
        `${left > 0 ? `${left} more: raise max_results. ` : ''}Read them with get_doc before you edit the file.`,
    );
  },
});

function lines(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n');
}

function conventionsLine(paths: readonly string[], more: number): string | undefined {
  const named = paths.slice(0, CONVENTIONS_SHOWN);
  const rest = more + paths.length - named.length;
  const all = [...named, ...(rest > 0 ? [`${rest} more`] : [])];
  return all.length > 0 ? `Conventions for many files: ${all.join(', ')}` : undefined;
}
