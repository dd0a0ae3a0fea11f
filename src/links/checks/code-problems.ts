/** What is wrong with the citations in code. */
import { isRetired, type Doc } from '../../docs/doc';
import { converterOf } from '../../docs/formats';
import { citationsOf, type Citation } from '../citations/citations';
import type { CheckContext } from './context';
import { folderOf, foldersAbove, joined, relativeTo } from '../paths';
import { IGNORE_MARK, type Problem } from './problem';
import type { Reference } from '../citations/references';
import { labelOf, successorsOf } from '../link';
import { hasAnchor } from '../sections';
import { addressOf, repositoryLink } from '../citations/urls';
import type { Workspace } from '../workspace';

type Finding = Pick<Problem, 'kind' | 'severity' | 'message' | 'fixes'>;

const MADE_UP_NAME =
  /-(?:0+|9{3,})$|(?:^|\/)(?:[a-z]|bar|baz|name|file|(?:my|some|your|example)\b[^/]*)\.\w+$|path\/to/i;
/** Text such as `API 2` may be prose, so it is not reported when no doc has that id. */
const MAYBE_PROSE = /^(?!adr|rfc)[a-z]+ ?[1-9]\d*$/i;
const CODE_SPAN = /(?<!`)(`{1,2})(?!`)(.+?)(?<!`)\1(?!`)/g;
const EXAMPLE_LEAD = /\b(?:e\.g\.?|examples?|such as|like|usage)[,: `"'(]*$/i;

/** A comment that shows what a citation looks like is not making one. */
function isExample({ form, target, text, context }: Reference): boolean {
  // A cited path is often in backticks. An id or a whole line in backticks is an example.
  const quoted = [...context.matchAll(CODE_SPAN)].find(([span]) => span.includes(text))?.[2];
  if (quoted !== undefined && (form === 'id' || quoted.includes(' '))) return true;
  return MADE_UP_NAME.test(target) || EXAMPLE_LEAD.test(context.slice(0, context.indexOf(text)));
}

/** How a reference would cite another doc, in its own form. */
function respelled(path: string, reference: Reference, doc: Doc, workspace: Workspace): string {
  const { form, target, text } = reference;
  const project = workspace.projectOf(doc.path);
  const fromRoot = project === workspace.projectOf(path) ? relativeTo(project.top, doc.path) : doc.path;
  if (form === 'id' && doc.id !== undefined) {
    const number = /\d+[a-z]?$/i.exec(doc.id)?.[0] ?? doc.id;
    // In a list or an annotation the number stands alone, and in source code a leading zero may mean octal.
    if (/^\d/.test(text)) return text.startsWith('0') ? number : number.replace(/^0+(?=\d)/, '');
    return doc.id;
  }
  if (/^\.\.?\//.test(target)) return relativeTo(folderOf(path), doc.path).replace(/^(?!\.\.\/)/, './');
  const [linked] = repositoryLink(addressOf(target), project)?.paths ?? [];
  const old = linked && relativeTo(project.top, linked);
  return old && target.endsWith(old) ? target.slice(0, -old.length) + encodeURI(fromRoot) : fromRoot;
}

function findingOf(
  path: string,
  citation: Citation,
  cited: ReadonlySet<Doc>,
  workspace: Workspace,
): Finding | undefined {
  const { reference, state, targets } = citation;
  const { target, anchor, text } = reference;
  const docs = targets.map(({ doc }) => doc);
  // A reference that wraps onto the next line has no one span to replace.
  const fixable = reference.form !== 'id' || /\d/.test(text);
  const fix = (title: string, doc: Doc, tail = ''): NonNullable<Problem['fixes']> =>
    fixable ? [{ title, replacement: respelled(path, reference, doc, workspace) + tail }] : [];

  if (state === 'missing') {
    if (isExample(reference) || MAYBE_PROSE.test(text)) return undefined;
    const message =
      reference.form === 'id' ? `No doc has the id ${target.toUpperCase()}.` : `There is no doc at ${target}.`;
    return {
      kind: 'broken-citation',
      severity: 'error',
      message: `${message} Cite one that exists, or remove the citation.`,
    };
  }
  if (state === 'moved') {
    const fixes = docs.flatMap((doc) => fix(`Cite ${doc.path}`, doc, anchor ? `#${anchor}` : ''));
    const message = `There is no doc at ${target}. It is now ${docs.map((doc) => doc.path).join(' or ')}.`;
    return { kind: 'broken-citation', severity: 'warning', message, fixes };
  }
  const [doc] = docs;
  if (!doc) return undefined;
  // Citing a rejected option is fine: it explains why the code does something else.
  if (docs.every(({ status }) => isRetired(status) && status !== 'rejected')) {
    const successors = successorsOf(doc, workspace.docs);
    // A file that also cites the successor is telling the history.
    if (successors.some((successor) => cited.has(successor))) return undefined;
    const message = successors.length
      ? `${labelOf(doc)} is superseded by ${successors.map(labelOf).join(' and ')}. Cite what applies now.`
      : `${labelOf(doc)} is ${doc.status}, and names no successor. Check that this code should still follow it.`;
    const fixes = successors.flatMap((successor) => fix(`Cite ${labelOf(successor)} instead`, successor));
    return { kind: 'cites-superseded', severity: 'warning', message, fixes };
  }
  // A published page may have anchors that its source lacks, and a PDF's viewer knows ones such as `#page=3`.
  const isPublished = /^https?:/.test(target) && !repositoryLink(addressOf(target), workspace.projectOf(doc.path));
  if (
    anchor === undefined ||
    isPublished ||
    converterOf(doc.path) ||
    docs.some((each) => hasAnchor(workspace.docs, each.path, anchor))
  )
    return undefined;
  return {
    kind: 'broken-citation',
    severity: 'warning',
    message: `${doc.path} has no section #${anchor}. Cite a heading that it has, or add this one.`,
  };
}

export function codeProblems(path: string, references: readonly Reference[], context: CheckContext): Problem[] {
  const { workspace, resolver, exists } = context;
  const citations = citationsOf(path, references, resolver, workspace.docs);
  const isUnlisted = ({ state, reference }: Citation): boolean =>
    state !== 'found' && foldersAbove(path).some((folder) => exists(joined(folder, reference.target) ?? '\0'));
  const cited = new Set(citations.flatMap(({ targets }) => targets.map(({ doc }) => doc)));
  return citations.flatMap((citation) => {
    if (context.lacksDocs && citation.state === 'missing' && citation.reference.form === 'id') return [];
    const finding = findingOf(path, citation, cited, workspace);
    const { line, start, end, target, anchor } = citation.reference;
    return finding && !isUnlisted(citation) && !citation.reference.context.includes(IGNORE_MARK)
      ? { ...finding, path, line, subject: anchor ? `${target}#${anchor}` : target, span: { line, start, end } }
      : [];
  });
}
