/** What the Related Docs view shows for a code file, and for a doc. */
import path from 'node:path';
import * as vscode from 'vscode';
import { counted } from '../../../docs/text';
import type { RelatedDoc } from '../../../library/link-api';
import { compareTypes, joined, styleOf } from '../../ui/type-styles';
import { docRow, openCommand, type Row } from '../../ui/rows';
import type { Relations } from '../../worker/api';

function group(label: string, children: readonly Row[], details: Row = {}): Row[] {
  const collapsibleState = vscode.TreeItemCollapsibleState.Expanded;
  return children.length === 0
    ? []
    : [{ id: `group ${label}`, label, tooltip: label, children, collapsibleState, ...details }];
}

function moreRow(more: number, noun: string, tooltip?: string): Row[] {
  const iconPath = new vscode.ThemeIcon('ellipsis');
  return more === 0 ? [] : [{ id: 'more', label: counted(more, `more ${noun}`), iconPath, tooltip }];
}

/** The docs that are really linked to a file, as opposed to suggested for it. */
export function linkedDocs(relations: Relations | undefined): RelatedDoc[] {
  return relations?.kind === 'code' ? relations.docs.filter(({ basis }) => basis !== 'inferred') : [];
}

/** Linked docs for a code file, governed files for a doc. */
export function linkCount(relations: Relations | undefined): number {
  if (!relations || relations.kind === 'outside') return 0;
  return (relations.kind === 'doc' ? relations.governed : linkedDocs(relations)).length + relations.more;
}

function suggestionRow(file: string, related: RelatedDoc): Row {
  const row = docRow('related', `suggestion ${file} ${related.doc.path}`, related);
  return { ...row, code: { file, citedAt: [] }, contextValue: 'doc suggested' };
}

/** The status and reason get a line of their own: in a side bar of the usual width, a real title leaves them no room. */
function linkRow(file: string, related: RelatedDoc): Row {
  const { description, ...row } = docRow('related', `doc ${file} ${related.doc.path}`, related);
  const code = { file, citedAt: related.citedAt };
  const cited = related.citedAt.length > 0;
  const reason: Row = {
    id: `reason ${row.id}`,
    label: '',
    description,
    tooltip: related.why,
    accessibilityInformation: { label: String(description) },
    command: cited
      ? { command: 'whydocs.goToCitation', title: 'Go to Citing Line', arguments: [{ code }] }
      : row.command,
  };
  const collapsibleState = vscode.TreeItemCollapsibleState.Expanded;
  return { ...row, code, contextValue: cited ? 'doc cited' : 'doc', children: [reason], collapsibleState };
}

function rowsForCode(file: string, relations: Extract<Relations, { kind: 'code' }>): Row[] {
  const rowOf = (related: RelatedDoc): Row => (related.basis === 'inferred' ? suggestionRow : linkRow)(file, related);
  const linked = linkedDocs(relations);
  const types = [...new Set(linked.map(({ doc }) => doc.type))].sort(compareTypes);
  const suggested = relations.docs.filter(({ basis }) => basis === 'inferred').map(rowOf);
  return [
    ...types.flatMap((type) => group(styleOf(type).group, linked.filter(({ doc }) => doc.type === type).map(rowOf))),
    ...moreRow(relations.more, 'linked doc', 'The command "whydocs related --limit N" lists them all.'),
    ...group('Suggestions', suggested, {
      id: 'suggestions',
      description: 'not linked',
      tooltip: 'Nothing links these docs to this file, but they seem to be about the same things.',
    }),
  ];
}

function rowsForDoc({ doc, chain, governed, more }: Extract<Relations, { kind: 'doc' }>): Row[] {
  const files = governed.map(({ file, absolute, why, citedAt: [line] }): Row => {
    const folder = path.posix.dirname(file);
    return {
      id: `file ${doc.path} ${file}`,
      resourceUri: vscode.Uri.file(absolute),
      iconPath: vscode.ThemeIcon.File,
      description: joined(why, folder !== '.' && folder),
      tooltip: `${file}\n${why}`,
      contextValue: 'code',
      ...openCommand({ view: 'related', path: file, section: line === undefined ? undefined : { line } }),
    };
  });
  const decisions = chain.map((one) =>
    docRow('related', `chain ${doc.path} ${one.path}`, { doc: one, why: one.path === doc.path ? 'this doc' : '' }),
  );
  return [
    ...group('Supersession', chain.length > 1 ? decisions : [], { description: 'oldest first' }),
    ...group('Governed Code', [...files, ...moreRow(more, 'file')]),
  ];
}

export function rowsOf(file: string, relations: Relations): Row[] {
  if (relations.kind === 'outside') return [];
  return relations.kind === 'doc' ? rowsForDoc(relations) : rowsForCode(file, relations);
}
