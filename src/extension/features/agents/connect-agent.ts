/** "Connect Another Agent": the config that makes an agent outside this editor start `whydocs mcp` on these folders. */
import * as vscode from 'vscode';
import { AGENTS, launchOf } from './configs';
import { findNode, installCommand, updateCommand } from './runtime';
import { command, type Feature } from '../../feature';
import { quietly, tell } from '../../ui/notifications';
import { settings } from '../../settings';

export const connectAgent: Feature = ({ context, log }) => {
  const source = context.asAbsolutePath('dist');
  const home = vscode.Uri.joinPath(context.globalStorageUri, 'command').fsPath;
  void quietly(log, updateCommand(source, home));

  return [
    command('whydocs.connectAgent', async () => {
      const roots = settings.roots();
      if (roots.length === 0) throw new Error('No folder is open. Open the folder whose docs the agent should read.');
      const agent = await vscode.window.showQuickPick(AGENTS, {
        title: 'Connect Another Agent',
        placeHolder: "Which agent should read this workspace's docs?",
      });
      if (!agent) return;

      const [script, node] = await Promise.all([installCommand(source, home), findNode()]);
      const content = agent.write(launchOf({ agent, node, script, roots, allowWrite: settings.allowWrite() }));
      await vscode.window.showTextDocument(
        await vscode.workspace.openTextDocument({ language: agent.language, content }),
      );
      void tell(agent.instruction, 'Copy').then((choice) =>
        choice ? vscode.env.clipboard.writeText(content) : undefined,
      );
    }),
  ];
};
