/** The Library view: every doc, by type. The worker works out each branch when it is opened. */
import * as vscode from 'vscode';
import { batched, type Feature, quietly } from '../feature';
import { docRow, type Row, rowProvider } from '../rows';
import type { Shelf, ShelfEntry } from '../worker/api';

/** A redraw asks for every open branch again, so a burst of changes gets one. */
const REDRAW_MS = 200;

type LibraryRow = Row & { readonly shelf?: Shelf };

function rowOf(entry: ShelfEntry, _position: number, siblings: readonly ShelfEntry[]): LibraryRow {
  if ('doc' in entry) {
    const { doc } = entry;
    const hasNamesake = siblings.some((one) => 'doc' in one && one !== entry && one.doc.title === doc.title);
    const row = docRow('library', `doc ${doc.path}`, { doc });
    return hasNamesake && !doc.status ? { ...row, description: doc.path } : row;
  }
  const { shelf, label, count } = entry;
  return {
    shelf,
    label,
    id: `shelf ${JSON.stringify(shelf)}`,
    description: count.toLocaleString('en'),
    tooltip: (shelf.page === undefined && shelf.folder) || label,
    collapsibleState: vscode.TreeItemCollapsibleState.Collapsed,
  };
}

export const libraryView: Feature = (services) => {
  const { indexer, log } = services;
  const changed = new vscode.EventEmitter<undefined>();
  const redraw = batched(REDRAW_MS, () => changed.fire(undefined));

  const tree = vscode.window.createTreeView<LibraryRow>('whydocs.library', {
    showCollapseAll: true,
    treeDataProvider: {
      ...rowProvider(services),
      onDidChangeTreeData: changed.event,
      async getChildren(row) {
        if (!row && !indexer.ready) return [];
        return ((await quietly(log, indexer.ask.shelf(row?.shelf))) ?? []).map(rowOf);
      },
    },
  });
  return [tree, redraw, indexer.onDidChange(({ docs }) => docs && redraw.schedule())];
};
