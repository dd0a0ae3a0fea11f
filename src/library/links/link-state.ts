/** Everything that links derive from the holdings, each part made when first needed and again when its sources change. */
import { citationsOf, type Citation } from '../../links/citations';
import { Coverage } from '../../links/globs';
import { append, remembered } from '../../links/grouping';
import { ReferenceFinder, type Reference } from '../../links/references';
import { Resolver } from '../../links/resolver';
import type { Project, Workspace } from '../../links/workspace';
import type { Root } from '../../workspace/roots';
import type { Holdings, Update } from '../holdings';
import { CodeScan } from './code-scan';
import { describesProject, readProject } from './projects';

/** A value that is made anew whenever one of its keys differs. */
function derived<T>(keys: () => readonly unknown[], make: () => T): () => T {
  let last: { keys: readonly unknown[]; value: T } | undefined;
  return () => {
    const now = keys();
    if (!last || now.some((key, position) => key !== last?.keys[position])) last = { keys: now, value: make() };
    return last.value;
  };
}

export class LinkState {
  readonly scan: CodeScan;
  private projects = new Map<Root, Project>();
  private reading?: Promise<void>;

  constructor(readonly holdings: Holdings) {
    this.scan = new CodeScan(holdings);
  }

  notice(update: Update): void {
    this.scan.notice(update);
    if (update.reconciled || update.files.some(describesProject)) this.reading = undefined;
  }

  /** Must resolve before any other part is used. */
  ready(): Promise<void> {
    return (this.reading ??= this.readProjects());
  }

  /** Brings the scan up to date, or in a hurry only sets that going. */
  async scanned(hurry = false): Promise<void> {
    await this.ready();
    const done = this.scan.catchUp(this.resolver().dialect);
    if (!hurry) return done;
    done.catch((error) =>
      this.holdings.emit({ kind: 'warning', message: `The scan of the code stopped: ${String(error)}` }),
    );
  }

  readonly workspace = derived(
    () => [this.holdings.docs.revision, this.holdings.files.revision, this.projects],
    (): Workspace => {
      const { docs, files, roots } = this.holdings;
      const { projects } = this;
      const projectOf = (path: string): Project => projects.get(roots.rootOf(path)) as Project;
      return { docs, files, projects: [...projects.values()], projectOf };
    },
  );

  readonly resolver = derived(
    () => [this.workspace()],
    () => new Resolver(this.workspace()),
  );
  readonly finder = derived(
    () => [this.resolver()],
    () => new ReferenceFinder(this.resolver().dialect),
  );
  readonly coverage = derived(
    () => [this.workspace()],
    () => new Coverage(this.workspace()),
  );

  /** For each doc, the code files that cite it. */
  readonly citers = derived(
    () => [this.resolver(), this.scan.revision],
    () => {
      const citers = new Map<string, { file: string; line: number }[]>();
      for (const [file, { references }] of this.scan.summaries) {
        const resolved = new Map<string, ReturnType<Resolver['resolve']>>();
        for (const reference of references) {
          const { docs } = remembered(resolved, reference.context + reference.target, () =>
            this.resolver().resolve(file, reference),
          );
          for (const doc of docs) append(citers, doc.path, { file, line: reference.line });
        }
      }
      return citers;
    },
  );

  citations(path: string, references: readonly Reference[]): Citation[] {
    return citationsOf(path, references, this.resolver(), this.holdings.docs);
  }

  private async readProjects(): Promise<void> {
    const roots = this.holdings.roots.all;
    const read = await Promise.all(roots.map(async (root) => [root, await readProject(this.holdings, root)] as const));
    const same = read.every(([root, project]) => JSON.stringify(project) === JSON.stringify(this.projects.get(root)));
    if (!same) this.projects = new Map(read);
  }
}
