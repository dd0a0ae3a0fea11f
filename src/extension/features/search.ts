/** "WhyDocs: Search Docs". */
import * as vscode from 'vscode';
import { command, type Feature } from '../feature';
import { pickDoc } from '../pick-doc';
import { showFile } from '../show-doc';

/** A longer selection is a block of code, whose start says enough. */
const MAX_SELECTED_CHARACTERS = 200;

function selectedText(): string {
  const editor = vscode.window.activeTextEditor;
  const text = editor?.document.getText(editor.selection) ?? '';
  return text.trim().slice(0, MAX_SELECTED_CHARACTERS).replace(/\s+/g, ' ');
}

export const search: Feature = (services) => [
  command('whydocs.search', async (query?: unknown) => {
    const picked = await pickDoc(services, {
      title: 'Search Docs',
      placeholder: 'Type words, a question, or an id such as ADR-15',
      value: typeof query === 'string' ? query : selectedText(),
      buttons: [{ iconPath: new vscode.ThemeIcon('split-horizontal'), tooltip: 'Open to the Side' }],
    });
    if (!picked) return;
    const viewColumn = picked.toSide ? vscode.ViewColumn.Beside : undefined;
    await showFile(await services.worker.ask.absolute(picked.path), picked.line, { viewColumn });
  }),
];
