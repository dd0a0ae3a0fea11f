/** The Library view: every doc, by type. The worker works out each branch when it is opened. */
import * as vscode from 'vscode';
import { batched, type Feature, quietly } from '../feature';
import { docRow, type Row, rowProvider } from '../rows';
import type { DocGroup, GroupEntry } from '../worker/api';

/** A redraw asks for every open branch again, so a burst of changes gets one. */
const REDRAW_MS = 200;

type LibraryRow = Row & { readonly docGroup?: DocGroup };

function rowOf(entry: GroupEntry, _position: number, siblings: readonly GroupEntry[]): LibraryRow {
  if ('doc' in entry) {
    const { doc } = entry;
    const hasNamesake = siblings.some((one) => 'doc' in one && one !== entry && one.doc.title === doc.title);
    const row = docRow('library', `doc ${doc.path}`, { doc });
    return hasNamesake && !doc.status ? { ...row, description: doc.path } : row;
  }
  const { docGroup, label, count } = entry;
  return {
    docGroup,
    label,
    id: `docGroup ${JSON.stringify(docGroup)}`,
    description: count.toLocaleString('en'),
    tooltip: (docGroup.page === undefined && docGroup.folder) || label,
    collapsibleState: vscode.TreeItemCollapsibleState.Collapsed,
  };
}

export const libraryView: Feature = (services) => {
  const { worker, log } = services;
  const changed = new vscode.EventEmitter<undefined>();
  const redraw = batched(REDRAW_MS, () => changed.fire(undefined));

  const tree = vscode.window.createTreeView<LibraryRow>('whydocs.library', {
    showCollapseAll: true,
    treeDataProvider: {
      ...rowProvider(services),
      onDidChangeTreeData: changed.event,
      async getChildren(row) {
        if (!row && !worker.ready) return [];
        return ((await quietly(log, worker.ask.docGroup(row?.docGroup))) ?? []).map(rowOf);
      },
    },
  });
  return [tree, redraw, worker.onDidChange(({ docs }) => docs && redraw.schedule())];
};
