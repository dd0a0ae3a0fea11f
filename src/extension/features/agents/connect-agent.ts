/** "Connect Another Agent": sets the project up for agents, or gives one agent's MCP config for this machine alone. */
import * as vscode from 'vscode';
import { AGENTS, launchOf } from './configs';
import { findNode, installCommand, updateCommand } from './runtime';
import { setUpProject } from './set-up-project';
import { command, type Feature } from '../../feature';
import { quietly, tell } from '../../ui/notifications';
import { settings } from '../../settings';

const SET_UP_PROJECT = {
  label: 'Set Up This Project',
  description: 'recommended',
  detail: "Agents get a file's rules without asking. Writes config that you can commit",
};
const SEPARATOR = { label: 'only the tools, on this machine', kind: vscode.QuickPickItemKind.Separator };

export const connectAgent: Feature = ({ context, log }) => {
  const source = context.asAbsolutePath('dist');
  const home = vscode.Uri.joinPath(context.globalStorageUri, 'command').fsPath;
  void quietly(log, updateCommand(source, home));

  return [
    command('whydocs.connectAgent', async () => {
      const roots = settings.roots();
      if (roots.length === 0) throw new Error('No folder is open. Open the folder whose docs the agent should read.');
      const picked = await vscode.window.showQuickPick([SET_UP_PROJECT, SEPARATOR, ...AGENTS], {
        title: 'Connect Another Agent',
        placeHolder: "Which agent should read this workspace's docs?",
      });
      if (!picked) return;

      const [script, node] = await Promise.all([installCommand(source, home), findNode()]);
      const agent = AGENTS.find(({ label }) => label === picked.label);
      if (!agent) return setUpProject(script, context);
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
