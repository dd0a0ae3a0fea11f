/** Tells the library what happens on the disk. It drops ignored paths itself, and reconciles now and then. */
import * as vscode from 'vscode';
import { batched } from '../batched';
import type { Feature } from '../feature';
import { quietly } from '../ui/notifications';
import { onDidChangeSettings, settings } from '../settings';

/** Long enough to gather the events of one save or checkout, and well below what a person notices. */
const GATHER_MS = 60;
/** On regaining focus the disk is compared, in case events were lost. People switch windows often, hence a limit. */
const RECONCILE_ON_FOCUS_EVERY_MS = 15_000;

export const watching: Feature = ({ worker, log }) => {
  const touched = new Set<string>();
  const flush = batched(GATHER_MS, () => {
    if (worker.running) void quietly(log, worker.ask.notice([...touched]));
    touched.clear();
  });
  function note(uri: vscode.Uri): void {
    if (uri.scheme !== 'file') return;
    touched.add(uri.fsPath);
    flush.schedule();
  }

  /** Watches everything: a pattern for docs alone gets no event when their folder is renamed or deleted. */
  function watch(pattern: vscode.GlobPattern): vscode.Disposable {
    const watcher = vscode.workspace.createFileSystemWatcher(pattern);
    for (const event of [watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete]) event(note);
    return watcher;
  }

  let extraWatchers: vscode.Disposable[] = [];
  const stopExtraWatchers = (): void => extraWatchers.forEach((watcher) => void watcher.dispose());
  function watchExtraRoots(): void {
    stopExtraWatchers();
    extraWatchers = settings.extraRoots().map((dir) => watch(new vscode.RelativePattern(vscode.Uri.file(dir), '**/*')));
  }
  watchExtraRoots();

  let lastReconciled = Date.now();
  return [
    flush,
    watch('**/*'),
    { dispose: stopExtraWatchers },
    onDidChangeSettings(watchExtraRoots),
    // The editor's own file events work even when the system has run out of watchers.
    vscode.workspace.onDidSaveTextDocument(({ uri }) => note(uri)),
    vscode.workspace.onDidCreateFiles(({ files }) => files.forEach(note)),
    vscode.workspace.onDidDeleteFiles(({ files }) => files.forEach(note)),
    vscode.workspace.onDidRenameFiles(({ files }) => files.flatMap((one) => [one.oldUri, one.newUri]).forEach(note)),
    vscode.window.onDidChangeWindowState(({ focused }) => {
      if (!focused || !worker.ready || Date.now() - lastReconciled < RECONCILE_ON_FOCUS_EVERY_MS) return;
      lastReconciled = Date.now();
      void quietly(log, worker.ask.reconcile());
    }),
  ];
};
