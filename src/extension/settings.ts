import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';

const setting = (name: string): unknown => vscode.workspace.getConfiguration('whydocs').get(name);

/** In Restricted Mode the editor itself withholds the workspace's value (`restrictedConfigurations` in package.json). */
function extraRoots(base: string | undefined): string[] {
  const value = setting('extraRoots');
  return (Array.isArray(value) ? (value as unknown[]) : [value])
    .filter((entry): entry is string => typeof entry === 'string' && entry.trim() !== '')
    .map((entry) => entry.replace(/^~(?=$|[\\/])/, () => os.homedir()))
    .flatMap((entry) => (base !== undefined || path.isAbsolute(entry) ? path.resolve(base ?? '', entry) : []));
}

const folders = (): string[] =>
  (vscode.workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === 'file').map(({ uri }) => uri.fsPath);

/** Read on every call, so that a change needs no reload. */
export const settings = {
  extraRoots: (): string[] => extraRoots(folders()[0]),
  roots: (): string[] => [...folders(), ...settings.extraRoots()],
  allowWrite: (): boolean => vscode.workspace.isTrusted && setting('allowWrite') === true,
  offersMcp: (): boolean => setting('agentAccess') !== 'tools',
  offersTools: (): boolean => setting('agentAccess') !== 'mcp',
  semanticSearch: (): boolean => setting('semanticSearch') === true,
  codeLens: (): boolean => setting('codeLens') !== false,
  problems: (): boolean => setting('problems') !== false,
};

/** Calls the listener when a setting, the set of folders or the workspace's trust changes. */
export function onDidChangeSettings(listener: () => void): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('whydocs') && listener()),
    vscode.workspace.onDidChangeWorkspaceFolders(listener),
    vscode.workspace.onDidGrantWorkspaceTrust(listener),
  );
}
