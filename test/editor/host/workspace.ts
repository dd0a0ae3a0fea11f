// What the suites that run inside the extension host share.
import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { write, type Files } from '../../support/workspace';

export const root = vscode.workspace.workspaceFolders![0].uri.fsPath;
export const at = (file: string) => path.join(root, file);

const added: string[] = [];

/** Writes files behind the editor's back. They are removed after the test. */
export function add(files: Files) {
  write(root, files);
  added.push(...Object.keys(files));
}

const changedSettings = new Set<string>();

/** Holds until the end of the test. */
export async function set(name: string, value: unknown) {
  changedSettings.add(name);
  await vscode.workspace.getConfiguration('whydocs').update(name, value, vscode.ConfigurationTarget.Workspace);
}

export async function tidy() {
  for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await vscode.window.showTextDocument(document);
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  await vscode.commands.executeCommand('workbench.action.closeAllEditors');
  for (const file of added.splice(0)) fs.rmSync(at(file), { force: true });
  for (const name of changedSettings) await set(name, undefined);
  changedSettings.clear();
}

export async function open(file: string) {
  return (await vscode.window.showTextDocument(vscode.Uri.file(at(file)))).document;
}

/** The place just after the first `text`. */
export function after(document: vscode.TextDocument, text: string) {
  const offset = document.getText().indexOf(text);
  if (offset < 0) throw new Error(`${document.fileName} does not hold "${text}".`);
  return document.positionAt(offset + text.length);
}

export async function insert(document: vscode.TextDocument, line: number, text: string) {
  const edit = new vscode.WorkspaceEdit();
  edit.insert(document.uri, new vscode.Position(line, 0), text);
  await vscode.workspace.applyEdit(edit);
}

export const ask = <T>(command: string, ...args: unknown[]) => vscode.commands.executeCommand<T>(command, ...args);

export async function invoke(tool: string, input: object) {
  const { content } = await vscode.lm.invokeTool(tool, { input, toolInvocationToken: undefined });
  return content.map((part) => (part as vscode.LanguageModelTextPart).value).join('\n');
}

/** The paths that a tool's answer lists. */
export const listed = (answer: string) => [...answer.matchAll(/^\d+\. `(.+?)`/gm)].map(([, file]) => file);

export const found = async (query: string) => listed(await invoke('whydocs_search_docs', { query }));
