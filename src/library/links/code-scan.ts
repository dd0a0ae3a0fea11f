/** Keeps what every code file cites and declares. It reads only files that changed, and rests between slices of work. */
import { isDocPath } from '../../docs/formats';
import { summarize, type CodeSummary } from '../../links/code';
import { ReferenceFinder, type Dialect } from '../../links/references';
import { commentPatternOf } from '../../links/syntaxes';
import { Pace } from '../../workspace/pace';
import { stampAt } from '../../workspace/read-file';
import type { Holdings, Update } from '../holdings';
import { ownFileTest } from './own-files';
import { readCode } from './read-code';

const CACHE_NAME = 'code';
/** Fewer newly read files than this are quicker to read again than to write down at once; closing writes them. */
const WORTH_SAVING = 200;

interface Saved {
  readonly dialect: string;
  readonly files: [path: string, stamp: string, summary?: CodeSummary][];
}

export class CodeScan {
  /** Only the files that cite or declare something. */
  readonly summaries = new Map<string, CodeSummary>();
  /** Grows whenever a summary changes. */
  revision = 0;

  private readonly stamps = new Map<string, string>();
  private readonly pending = new Set<string>();
  private dialect?: { readonly key: string; readonly finder: ReferenceFinder };
  private running?: Promise<void>;
  private unsaved = 0;

  constructor(private readonly holdings: Holdings) {
    holdings.onClose(() => this.save());
  }

  notice({ files, reconciled }: Update): void {
    for (const path of files) this.pending.add(path);
    if (reconciled) this.doubtEverything();
  }

  doubtEverything(): void {
    for (const path of [...this.stamps.keys(), ...this.holdings.files.all()]) this.pending.add(path);
  }

  /** Resolves once everything noticed so far is scanned. */
  catchUp(dialect: Dialect): Promise<void> {
    const key = JSON.stringify(dialect);
    if (key !== this.dialect?.key) {
      if (this.dialect) this.stamps.forEach((_, path) => this.stamps.set(path, ''));
      else this.load(key);
      this.dialect = { key, finder: new ReferenceFinder(dialect) };
      this.doubtEverything();
    }
    if (this.pending.size > 0) this.running ??= this.work();
    return this.running ?? Promise.resolve();
  }

  private async work(): Promise<void> {
    const [pace, before, isOwn] = [new Pace(), this.revision, ownFileTest(this.holdings)];
    try {
      await pace.rest();
      for (const path of this.pending) {
        if (this.holdings.closed.aborted) return;
        this.pending.delete(path);
        this.scan(path, this.holdings.files.has(path) && !isDocPath(path) && !!commentPatternOf(path) && isOwn(path));
        if (pace.due()) await pace.rest();
      }
    } finally {
      this.running = undefined;
    }
    if (this.unsaved >= WORTH_SAVING) this.save();
    if (this.revision !== before) this.holdings.emit({ kind: 'changed', docs: false });
  }

  private scan(path: string, wanted: boolean): void {
    const stamp = wanted ? stampAt(this.holdings.roots.absolute(path)) : undefined;
    if (stamp === this.stamps.get(path) || !this.dialect) return;
    const text = stamp === undefined ? undefined : readCode(this.holdings, path);
    const summary = text === undefined ? undefined : summarize(path, text, this.dialect.finder);
    if (JSON.stringify(summary) !== JSON.stringify(this.summaries.get(path))) this.revision++;
    this.keep(path, stamp, summary);
    this.unsaved++;
  }

  private keep(path: string, stamp: string | undefined, summary: CodeSummary | undefined): void {
    if (stamp === undefined) this.stamps.delete(path);
    else this.stamps.set(path, stamp);
    if (summary) this.summaries.set(path, summary);
    else this.summaries.delete(path);
  }

  private load(dialect: string): void {
    const [bytes] = this.holdings.cache.read(CACHE_NAME) ?? [];
    const saved = bytes && (JSON.parse(bytes.toString()) as Saved);
    if (saved?.dialect !== dialect) return;
    for (const [path, stamp, summary] of saved.files) this.keep(path, stamp, summary ?? undefined);
    this.revision++;
  }

  private save(): void {
    if (this.unsaved === 0 || !this.dialect) return;
    const saved: Saved = {
      dialect: this.dialect.key,
      files: [...this.stamps].map(([path, stamp]) => [path, stamp, this.summaries.get(path)]),
    };
    this.holdings.cache.write(CACHE_NAME, [Buffer.from(JSON.stringify(saved))]);
    this.unsaved = 0;
  }
}
