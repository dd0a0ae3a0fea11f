/** Runs every check on one file, one folder or the whole workspace. */
import fs from 'node:fs';
import { normalize } from '../../../docs/decode';
import type { ParsedDoc } from '../../../docs/doc';
import { isDocPath } from '../../../docs/formats';
import { LIMITS } from '../../../docs/limits';
import { readDoc } from '../../../docs/read-doc';
import { Refusal } from '../../../docs/refusal';
import { summarize, type CodeSummary } from '../../../links/citations/code-summary';
import { codeProblems } from '../../../links/checks/code-problems';
import { docProblems, type DocCheck } from '../../../links/checks/doc-problems';
import { isWithin } from '../../../links/paths';
import { condensed, inReadingOrder, type Problem } from '../../../links/checks/problem';
import { Pace } from '../../../workspace/pace';
import type { FileRequest } from '../../link-api';
import type { LinkIndex } from '../../index/link-index';
import { ownFileTest } from '../../index/own-files';
import { codeText } from '../../index/read-code';
import { StaleDocs } from './stale-docs';

export class Checker {
  private readonly stale: StaleDocs;

  constructor(private readonly links: LinkIndex) {
    this.stale = new StaleDocs(links);
  }

  async problems(request?: FileRequest): Promise<Problem[]> {
    const { view } = this.links;
    await this.links.ready();
    if (!request) return this.inFolder('');
    const { path, relative } = view.roots.require(request.file);
    if (relative === '' || view.files.entries(path)) return this.inFolder(path);
    if (request.text === undefined && !this.exists(path)) {
      throw new Refusal(
        'not-found',
        `There is no file or folder ${path}. Name one that exists, or none to check everything.`,
      );
    }
    if (!ownFileTest(view)(path)) return [];
    if (isDocPath(path)) return inReadingOrder(await this.inDoc(path, request.text));
    return this.inCode(path, summarize(path, codeText(view, path, request.text), this.links.finder(), false));
  }

  private async inFolder(folder: string): Promise<Problem[]> {
    const { view, scan } = this.links;
    await this.links.scanned('all');
    const [pace, isOwn] = [new Pace(), ownFileTest(view)];
    const inCode: Problem[][] = [];
    for (const [path, summary] of [...scan.summaries]) {
      if (isWithin(folder, path)) inCode.push(this.inCode(path, summary));
      if (pace.due()) await pace.rest();
    }
    const docs = view.docs.all().filter(({ path }) => isWithin(folder, path) && isOwn(path));
    const inDocs: Problem[][] = [];
    for (const { path } of docs) {
      const parsed = view.docs.parsed(path);
      if (parsed) inDocs.push(docProblems(parsed, this.docCheck()));
      if (pace.due()) await pace.rest();
    }
    const stale = await this.stale.among(docs);
    return condensed([...inCode.flat(), ...inDocs.flat(), ...stale]);
  }

  private inCode(path: string, summary: CodeSummary | undefined): Problem[] {
    // A generated file is fixed at its source, so its problems are not reported.
    if (!summary || summary.generated) return [];
    return codeProblems(path, this.links.citations(path, summary.references), this.links.workspace(), this.exists);
  }

  private async inDoc(path: string, unsaved: string | undefined): Promise<Problem[]> {
    const saved = this.links.view.docs.parsed(path);
    if (!saved) return [];
    const text = unsaved === undefined || unsaved.length > LIMITS.docBytes ? saved.text : normalize(unsaved);
    const parsed: ParsedDoc = text === saved.text ? saved : readDoc(path, text);
    const stale = parsed === saved ? await this.stale.among([saved.doc]) : [];
    return [...docProblems(parsed, this.docCheck()), ...stale];
  }

  private docCheck(): DocCheck {
    const { workspace, resolver, globs } = this.links;
    return { workspace: workspace(), resolver: resolver(), globs: globs(), exists: this.exists };
  }

  private readonly exists = (path: string): boolean => {
    const { files, roots } = this.links.view;
    if (files.has(path) || files.entries(path)) return true;
    const location = roots.locate(path);
    return !!location && (!files.concerns(path) || fs.existsSync(location.absolute));
  };
}
