/** The commands that write: a new doc from a template, and a link from an existing doc to the active file. */
import path from 'node:path';
import * as vscode from 'vscode';
import { isDocPath } from '../../docs/formats';
import { styleOf } from '../ui/type-styles';
import { command, type Feature, type Host } from '../feature';
import { tell } from '../ui/notifications';
import { activeFile } from '../open-files';
import { pickDoc } from '../ui/pick-doc';
import { withoutLinks } from '../ui/plain-text';
import type { Row } from '../ui/rows';
import { showFile } from '../ui/show-doc';
import { applyChanges, requireTrust } from './linking/apply';

const TEMPLATES = [
  { type: 'adr', label: 'Decision (ADR)', detail: 'What was decided, and why', example: 'Keep orders in PostgreSQL' },
  { type: 'runbook', label: 'Runbook', detail: 'What to do when it breaks', example: 'Payments are timing out' },
  { type: 'guide', label: 'Guide', detail: 'How to work with this code', example: 'Adding a payment provider' },
];

/** The active file, unless it is a doc itself or lies outside the workspace. */
async function activeCode({ worker }: Host): Promise<string | undefined> {
  const file = activeFile()?.uri.fsPath;
  return file && (await worker.ask.relations({ file })).kind === 'code' ? file : undefined;
}

async function newDoc(host: Host): Promise<void> {
  requireTrust();
  const file = await activeCode(host);
  const title = file ? `New Doc for ${path.basename(file)}` : 'New Doc';
  const template = await vscode.window.showQuickPick(
    TEMPLATES.map((one) => ({ ...one, iconPath: new vscode.ThemeIcon(styleOf(one.type).icon) })),
    { title, placeHolder: 'What kind of doc?' },
  );
  if (!template) return;
  const docTitle = await vscode.window.showInputBox({
    title,
    prompt: withoutLinks(file ? `The doc's title. It will be linked to ${path.basename(file)}.` : "The doc's title."),
    placeHolder: `For example: ${template.example}`,
    ignoreFocusOut: true,
    validateInput: (value) => (value.trim() === '' ? 'Type a title.' : undefined),
  });
  if (docTitle === undefined) return;
  const created = await host.worker.ask.createDoc(template.type, docTitle.trim(), file);
  await showFile(await host.worker.ask.absolute(created), undefined, { preview: false });
}

/** Shows the edit, so that it can be undone there. */
async function link(host: Host, file: string, doc: string): Promise<void> {
  const { changes } = await host.worker.ask.planLink({ doc, globs: [file], keepAlwaysOn: true });
  // A closed document forgets its edits, so the doc is opened first.
  if (isDocPath(doc)) await showFile(await host.worker.ask.absolute(doc), undefined, { preview: false });
  const [edited] = await applyChanges(host, changes);
  if (!edited) return void tell(`${doc} is already linked to ${path.basename(file)}.`);
  if (!isDocPath(doc)) return showFile(edited.uri, edited.range.start.line + 1, { preview: false });
  // The user may have moved on during the save, so the doc is not brought to the front again.
  const editor = vscode.window.visibleTextEditors.find(
    ({ document }) => document.uri.toString() === edited.uri.toString(),
  );
  if (editor) editor.selection = new vscode.Selection(edited.range.start.line, 0, edited.range.start.line, 0);
  editor?.revealRange(edited.range);
}

async function linkToDoc(host: Host): Promise<void> {
  requireTrust();
  const file = await activeCode(host);
  if (!file) throw new Error('Open the code file that you want to link, then run this command again.');
  const title = `Link ${path.basename(file)} to a Doc`;
  const picked = await pickDoc(host, { title, placeholder: 'Search for the doc that governs this file' });
  if (picked) await link(host, file, picked.path);
}

export const writing: Feature = (host) => [
  command('whydocs.newDoc', () => newDoc(host)),
  command('whydocs.linkToDoc', () => linkToDoc(host)),
  command('whydocs.linkSuggestion', ({ code, doc }: Row) => {
    requireTrust();
    return code && doc && link(host, code.file, doc.path);
  }),
];
