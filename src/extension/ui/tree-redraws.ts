/**
 * Tells a tree view when to redraw. VS Code loads a tree level by level, and a redraw in the middle of that leaves the
 * groups that were still loading empty. So a redraw waits for the load, and none is asked of a tree that was never shown.
 */
import * as vscode from 'vscode';
import type { Row } from './rows';

/** VS Code never asks for the children of a row that the user has folded, so a load is over after this long a silence. */
const SILENCE_MS = 1000;

export class TreeRedraws {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly event = this.changed.event;
  private wasShown = false;
  private isDue = false;
  /** Expanded rows whose children VS Code has yet to ask for. */
  private readonly loading = new Set<Row>();
  private timer?: NodeJS.Timeout;

  /** Call with every answer of `getChildren`. */
  served(parent: Row | undefined, children: Row[]): Row[] {
    this.wasShown = true;
    if (parent) this.loading.delete(parent);
    else this.loading.clear();
    for (const row of children)
      if (row.collapsibleState === vscode.TreeItemCollapsibleState.Expanded) this.loading.add(row);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.settle(), this.loading.size > 0 ? SILENCE_MS : 0);
    return children;
  }

  request(): void {
    this.isDue = this.wasShown;
    if (this.loading.size === 0) this.settle();
  }

  private settle(): void {
    this.loading.clear();
    if (this.isDue) this.changed.fire(undefined);
    this.isDue = false;
  }
}
