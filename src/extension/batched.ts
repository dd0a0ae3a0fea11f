import type * as vscode from 'vscode';

/** Runs `action` `delayMs` after the first call to `schedule`. Unlike a debounce, further calls do not postpone it. */
export function batched(delayMs: number, action: () => unknown): vscode.Disposable & { schedule: () => void } {
  let timer: NodeJS.Timeout | undefined;
  return {
    schedule() {
      timer ??= setTimeout(() => {
        timer = undefined;
        action();
      }, delayMs);
    },
    dispose: () => clearTimeout(timer),
  };
}
