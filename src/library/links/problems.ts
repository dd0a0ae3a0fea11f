/** Runs every check on one file, one folder or the whole workspace. */
import fs from 'node:fs';
import { normalize } from '../../docs/decode';
import type { ParsedDoc } from '../../docs/doc';
import { isDocPath } from '../../docs/formats';
import { LIMITS } from '../../docs/limits';
import { readDoc } from '../../docs/read-doc';
import { Refusal } from '../../docs/refusal';
import { codeProblems, foldRepeats } from '../../links/code-problems';
import { docProblems, type DocCheck } from '../../links/doc-problems';
import { isWithin } from '../../links/paths';
import type { Problem } from '../../links/problem';
import { Pace } from '../../workspace/pace';
import type { FileRequest } from './api';
import type { LinkState } from './link-state';
import { ownFileTest } from './own-files';
import { codeText } from './read-code';
import { StaleDocs } from './stale-docs';

const inReadingOrder = (a: Problem, b: Problem): number =>
  a.path === b.path ? a.line - b.line : a.path < b.path ? -1 : 1;

export class Checker {
  private readonly stale: StaleDocs;

  constructor(private readonly state: LinkState) {
    this.stale = new StaleDocs(state);
  }

  async problems(request?: FileRequest): Promise<Problem[]> {
    const { holdings } = this.state;
    await this.state.ready();
    if (!request) return this.inFolder('');
    const { path, relative } = holdings.roots.require(request.file);
    if (relative === '' || holdings.files.entries(path)) return this.inFolder(path);
    if (request.text === undefined && !this.exists(path)) {
      throw new Refusal(
        'not-found',
        `There is no file or folder ${path}. Name one that exists, or none to check everything.`,
      );
    }
    if (!ownFileTest(holdings)(path)) return [];
    if (isDocPath(path)) return (await this.inDoc(path, request.text)).sort(inReadingOrder);
    return this.inCode(path, this.state.finder().find(path, codeText(holdings, path, request.text)));
  }

  private async inFolder(folder: string): Promise<Problem[]> {
    const { holdings, scan } = this.state;
    await this.state.scanned('all');
    const [pace, isOwn] = [new Pace(), ownFileTest(holdings)];
    const inCode: Problem[][] = [];
    for (const [path, { references }] of [...scan.summaries]) {
      if (isWithin(folder, path)) inCode.push(this.inCode(path, references));
      if (pace.due()) await pace.rest();
    }
    const docs = holdings.docs.all().filter(({ path }) => isWithin(folder, path) && isOwn(path));
    const inDocs: Problem[][] = [];
    for (const { path } of docs) {
      const parsed = holdings.docs.parsed(path);
      if (parsed) inDocs.push(docProblems(parsed, this.docCheck()));
      if (pace.due()) await pace.rest();
    }
    const stale = await this.stale.among(docs);
    return [...foldRepeats(inCode.flat().sort(inReadingOrder)), ...inDocs.flat(), ...stale].sort(inReadingOrder);
  }

  private inCode(path: string, references: Parameters<LinkState['citations']>[1]): Problem[] {
    return codeProblems(path, this.state.citations(path, references), this.state.workspace(), this.exists);
  }

  private async inDoc(path: string, unsaved: string | undefined): Promise<Problem[]> {
    const saved = this.state.holdings.docs.parsed(path);
    if (!saved) return [];
    const text = unsaved === undefined || unsaved.length > LIMITS.docBytes ? saved.text : normalize(unsaved);
    const parsed: ParsedDoc = text === saved.text ? saved : readDoc(path, text);
    const stale = parsed === saved ? await this.stale.among([saved.doc]) : [];
    return [...docProblems(parsed, this.docCheck()), ...stale];
  }

  private docCheck(): DocCheck {
    const { workspace, resolver, coverage } = this.state;
    return { workspace: workspace(), resolver: resolver(), coverage: coverage(), exists: this.exists };
  }

  private readonly exists = (path: string): boolean => {
    const { files, roots } = this.state.holdings;
    if (files.has(path) || files.entries(path)) return true;
    const location = roots.locate(path);
    return !!location && (!files.concerns(path) || fs.existsSync(location.absolute));
  };
}
