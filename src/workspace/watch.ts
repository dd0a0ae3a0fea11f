/**
 * File-system events outside the editor. On Linux each listed folder gets one watcher and an ignored folder none.
 * Elsewhere each root gets one recursive watcher: that is cheap there, and Windows cannot rename a watched folder.
 */
import fs from 'node:fs';
import path from 'node:path';

export class Watcher {
  private readonly watchers = new Map<string, { watcher: fs.FSWatcher; identity: string }>();
  private readonly recursive = process.platform !== 'linux';
  /** The system refused a watcher, so some changes raise no event. */
  exhausted = false;

  constructor(
    private readonly onEvent: (absolute: string) => void,
    private readonly warn: (message: string) => void,
  ) {}

  /** Safe to repeat: the watcher is replaced only if the folder was deleted and created again. */
  watch(folder: string, isRoot: boolean): void {
    if (this.recursive && !isRoot) return;
    try {
      const { ino, birthtimeMs } = fs.statSync(folder);
      const identity = `${ino}:${birthtimeMs}`;
      if (this.watchers.get(folder)?.identity === identity) return;
      this.unwatch(folder);
      const options = { recursive: this.recursive, persistent: false };
      const watcher = fs.watch(folder, options, (_, name) => this.onEvent(path.join(folder, name ?? '')));
      watcher.on('error', () => this.unwatch(folder));
      this.watchers.set(folder, { watcher, identity });
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (this.exhausted || (code !== 'ENOSPC' && code !== 'EMFILE')) return;
      this.exhausted = true;
      const way = 'On Linux, raise fs.inotify.max_user_watches.';
      this.warn(
        `The system is out of file watchers (${code}). Changes are now found by comparing with the disk. ${way}`,
      );
    }
  }

  unwatch(folder: string): void {
    this.watchers.get(folder)?.watcher.close();
    this.watchers.delete(folder);
  }

  close(): void {
    for (const folder of [...this.watchers.keys()]) this.unwatch(folder);
  }
}
