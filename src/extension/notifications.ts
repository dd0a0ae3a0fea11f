import * as vscode from 'vscode';
import { withoutLinks } from './plain-text';

export function warn(message: string): void {
  void vscode.window
    .showWarningMessage(withoutLinks(message), 'Show Log')
    .then((choice) => choice && vscode.commands.executeCommand('whydocs.showLog'));
}

export function tell(message: string, ...choices: string[]): Thenable<string | undefined> {
  return vscode.window.showInformationMessage(withoutLinks(message), ...choices);
}
