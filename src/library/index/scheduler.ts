/** Decides when a resident library looks at the disk: soon after events, and now and then because events get lost. */
import { messageOf } from '../../docs/refusal';
import type { Indexer } from './indexer';

/** Lets a burst of events, such as those of an atomic save, arrive as one. */
const GATHER_MS = 25;
const MIN_PAUSE_MS = 700;
const MAX_PAUSE_MS = 30_000;
/** The pause is this many times what comparing everything takes, which bounds its share of a core. */
const PAUSE_FACTOR = { watched: 100, unwatched: 10 };
/** VS Code often stays deaf to edits in a folder that it saw being made, so the newest are looked at more often. */
const MAX_NEW_FOLDERS = 50;

export class Scheduler {
  private readonly pending = new Set<string>();
  private readonly newFolders = new Set<string>();
  private looking: Promise<void> = Promise.resolve();
  private gatherTimer: NodeJS.Timeout | undefined;
  private lastReconcile = { endedAt: 0, tookMs: 0 };

  constructor(
    private readonly indexer: Indexer,
    private readonly isWatched: () => boolean,
  ) {}

  /** Takes an event, by its absolute path. One in an ignored folder ends here. */
  heard(absolute: string): void {
    const path = this.indexer.roots.locate(absolute)?.path;
    if (path === undefined || this.pending.has(path) || !this.indexer.files.concerns(path)) return;
    this.pending.add(path);
    this.gatherTimer ??= setTimeout(() => void this.settled(), GATHER_MS).unref();
  }

  sawNewFolder(path: string): void {
    this.newFolders.add(path);
    const [oldest = ''] = this.newFolders;
    if (this.newFolders.size > MAX_NEW_FOLDERS) this.newFolders.delete(oldest);
  }

  /** Resolves when every event heard so far is reflected. */
  settled(): Promise<void> {
    if (this.pending.size === 0) return this.looking;
    clearTimeout(this.gatherTimer);
    this.gatherTimer = undefined;
    const paths = [...this.pending];
    this.pending.clear();
    return (this.looking = this.survive(this.indexer.look(paths)));
  }

  /** Compares everything with the disk, unless that has just been done and is costly. */
  async reconcileIfAffordable(factor = PAUSE_FACTOR.unwatched): Promise<void> {
    const { endedAt, tookMs } = this.lastReconcile;
    const start = performance.now();
    const isCheap = tookMs * factor < MIN_PAUSE_MS;
    if (!isCheap && start - endedAt < Math.min(tookMs * factor, MAX_PAUSE_MS)) return;
    await this.survive(this.indexer.reconcile());
    // One slow pass, which had many docs to read or a busy machine, must not put off the next for long.
    const took = performance.now() - start;
    this.lastReconcile = { endedAt: performance.now(), tookMs: Math.min(took, tookMs * 3 + MIN_PAUSE_MS / factor) };
  }

  /** Runs until the indexer closes. */
  keepReconciling(): void {
    setTimeout(() => void this.beat(), MIN_PAUSE_MS).unref();
  }

  private async beat(): Promise<void> {
    if (this.indexer.closed.aborted) return;
    if (this.newFolders.size > 0) await this.survive(this.indexer.look([...this.newFolders], true));
    await this.reconcileIfAffordable(PAUSE_FACTOR[this.isWatched() ? 'watched' : 'unwatched']);
    this.keepReconciling();
  }

  private survive(update: Promise<void>): Promise<void> {
    return update.catch((error: unknown) => {
      this.indexer.emit({ kind: 'warning', message: `An update of the index failed: ${messageOf(error)}` });
    });
  }
}
