/** What is wrong with a doc: its front matter, globs, links and id. */
import { isRetired, type Doc, type DocLink, type ParsedDoc } from '../../docs/doc';
import { converterOf, formatOf, isDocPath } from '../../docs/formats';
import { globFault } from '../../docs/glob';
import { hasScheme, linkTargetOf } from '../mentions/code-names';
import type { CheckContext } from './context';
import { folderOf, foldersAbove, joined, nameOf, relativeTo, unescaped, withoutExtension } from '../paths';
import { IGNORE_MARK, type Problem } from './problem';
import { hasAnchor, sectionAtAnchor } from '../sections';
import type { Span } from '../workspace';

/** Where a text first stands, from a line on. */
export function spanOf(lines: readonly string[], text: string, fromLine = 1): Span | undefined {
  for (let line = fromLine; line <= lines.length; line++) {
    const start = lines[line - 1]?.indexOf(text) ?? -1;
    if (start >= 0) return { line, start, end: start + text.length };
  }
  return undefined;
}

function deadGlobs(doc: Doc, lines: readonly string[], check: CheckContext): Problem[] {
  const { globs, exists, workspace } = check;
  // The code of a retired decision is meant to be gone, and that of a proposal is yet to come.
  if (isRetired(doc.status) || doc.status === 'proposed') return [];
  const { top } = workspace.projectOf(doc.path);
  return globs.deadGlobsOf(doc).flatMap((glob): Problem[] => {
    const fault = globFault(glob);
    const folder = joined(top, glob.replace(/\/?[^/]*[*?{].*/s, '')) ?? '';
    const isUnlisted = exists(folder) && !workspace.files.entries(folder) && !workspace.files.has(folder);
    if (!fault && (isUnlisted || (/[*?{]/.test(glob) && check.lacksFilesIn?.(folder)))) return [];
    const span = converterOf(doc.path) ? undefined : spanOf(lines, glob);
    const where = !span && !isDocPath(doc.path) ? ' in .whydocs.json' : '';
    const message = fault
      ? `The glob ${glob} is not used, because ${fault}. Simplify it.`
      : `The glob ${glob}${where} matches no file. Point it at where the code is now, or remove it.`;
    return [{ kind: 'dead-glob', severity: 'warning', path: doc.path, line: span?.line ?? 1, message, span }];
  });
}

/** Numbers start anew in each folder, and a translation keeps the number of its original. */
function duplicateIds(doc: Doc, { workspace }: CheckContext): Problem[] {
  const stem = (path: string): string => nameOf(path).replace(/(?:\.[a-z]{2}(?:[-_]\w+)?)?\.\w+$/, '');
  const twins = (doc.id === undefined ? [] : workspace.docs.withId(doc.id)).filter(
    ({ path }) => folderOf(path) === folderOf(doc.path) && stem(path) !== stem(doc.path),
  );
  // The first keeps the number, so that a clash is reported once.
  if (!twins.some(({ path }) => path < doc.path)) return [];
  const message = `${doc.id} is also the id of ${twins.map(({ path }) => path).join(' and ')}, so a citation of it is ambiguous. Renumber one.`;
  return [{ kind: 'duplicate-id', severity: 'warning', path: doc.path, line: 1, message, subject: doc.id }];
}

/** A template's variable or an example, not a path. */
const UNFINISHED = /[{}<>$*|]|^[^#?]*:|&#|\.\.\.|…|^[@~]|\b(?:N{3,}|X{3,}|Y{4})\b/i;
/** Only a link to a file can be checked: what `../setup/` or `setup.html` means is up to a site generator. */
const TO_A_FILE = /\.(?!(?:html?|php|cgi|aspx?|jsp)$)[a-z]\w{0,9}$/i;

/** Antora looks up a link from these folders of the module, wherever the page lies. */
const ANTORA_FAMILIES = ['pages', 'images', 'assets/images', 'attachments'];

type Fault = Pick<Problem, 'severity' | 'message' | 'fixes'>;

function linkFault(parsed: ParsedDoc, { target }: DocLink, check: CheckContext): Fault | undefined {
  const { workspace, resolver, exists } = check;
  const { path } = parsed.doc;
  if (hasScheme(target) || UNFINISHED.test(target)) return undefined;
  const [written = '', anchor] = target.replace(/\\(?=[_*()[\]-])/g, '').split('#');
  const project = workspace.projectOf(path);
  const linked = written === '' ? path : linkTargetOf(path, written, project);
  const location = linked && workspace.files.resolve(linked);
  if (location === undefined || (written !== '' && !TO_A_FILE.test(written.replace(/\?.*/, '')))) return undefined;

  if (exists(location)) {
    if (!anchor || formatOf(location) !== 'markdown' || converterOf(location) || !workspace.docs.get(location))
      return undefined;
    if ((location === path && sectionAtAnchor(parsed.sections, anchor)) || hasAnchor(workspace.docs, location, anchor))
      return undefined;
    return {
      severity: 'warning',
      message: `${location === path ? 'This doc' : location} has no section #${anchor}. Link to a heading that it has.`,
    };
  }
  const antoraModule = /^(.*\bmodules\/[^/]+)\/.+\.adoc$/.exec(path)?.[1];
  if (
    antoraModule &&
    ANTORA_FAMILIES.some((family) => exists(joined(`${antoraModule}/${family}`, written) ?? location))
  )
    return undefined;
  // Sites resolve a link from their own top, or from the page as if it were a folder, and serve static files from elsewhere.
  const bases = [withoutExtension(path), ...foldersAbove(path, project.top)];
  const elsewhere = bases.flatMap((base) => joined(base, unescaped(written)) ?? []);
  if (written.startsWith('/') ? !isDocPath(location) || elsewhere.some(exists) : exists(elsewhere[0] ?? location))
    return undefined;
  const moved = isDocPath(location) ? resolver.movedFrom(location).map((doc) => doc.path) : [];
  const meant = moved.length > 0 ? moved : elsewhere.filter((file) => workspace.files.has(file)).slice(0, 1);
  const fixes = meant.map((now) => ({
    title: `Link to ${now}`,
    replacement: encodeURI(relativeTo(folderOf(path), now)) + (anchor ? `#${anchor}` : ''),
  }));
  const way =
    meant.length > 0
      ? `Write ${fixes.map(({ replacement }) => replacement).join(' or ')}.`
      : 'Correct the link, or remove it.';
  return { severity: 'error', message: `The link to ${written} leads nowhere. ${way}`, fixes };
}

/** A template's links and front matter are for its copies to fill in. */
const TEMPLATE = /(?:^|[/_.-])template\.\w+$|_TEMPLATE\/|(?:^|\/)archetypes\//i;

function docProblems(parsed: ParsedDoc, check: CheckContext): Problem[] {
  const { doc } = parsed;
  const lines = parsed.text.split('\n');
  if (TEMPLATE.test(doc.path) && doc.type === 'doc') return [];
  // A converted doc's lines are not its file's, so no problem in its text could be pointed at.
  if (converterOf(doc.path)) return deadGlobs(doc, lines, check);
  const links = doc.genre === 'changelog' ? [] : parsed.links;
  return [
    ...parsed.problems.map((problem): Problem => ({
      kind: 'bad-front-matter',
      severity: 'warning',
      path: doc.path,
      ...problem,
    })),
    ...deadGlobs(doc, lines, check),
    ...duplicateIds(doc, check),
    ...links.flatMap((link): Problem[] => {
      const fault = linkFault(parsed, link, check);
      if (!fault || lines[link.line - 1]?.includes(IGNORE_MARK)) return [];
      // The last place on the line, for a link's text often repeats its target.
      const start = lines[link.line - 1]?.lastIndexOf(link.target) ?? -1;
      const location =
        start < 0 ? { fixes: [] } : { span: { line: link.line, start, end: start + link.target.length } };
      return [{ kind: 'broken-link', path: doc.path, line: link.line, subject: link.target, ...fault, ...location }];
    }),
  ];
}

/** Checks the docs of one state of the workspace. */
export class DocChecker {
  constructor(private readonly context: CheckContext) {}

  problems(parsed: ParsedDoc): Problem[] {
    return docProblems(parsed, this.context);
  }
}
