/** Offers the worker's MCP endpoint to the editor's agents, so that they and the views share one index. */
import { createHash } from 'node:crypto';
import * as vscode from 'vscode';
import type { Feature } from '../../feature';
import { quietly } from '../../ui/notifications';
import { onDidChangeSettings, settings } from '../../settings';

export const mcpServer: Feature = ({ context, worker, log }) => {
  const changed = new vscode.EventEmitter<void>();

  /** A new version makes the editor connect again and list the tools anew. Undefined where there is no server. */
  function currentVersion(): string | undefined {
    if (!settings.offersMcp() || !worker.running || settings.roots().length === 0) return undefined;
    // Each worker listens on a port of its own.
    const facts = [context.extension.packageJSON, settings.roots(), settings.allowWrite(), worker.generation];
    return createHash('sha256').update(JSON.stringify(facts)).digest('hex').slice(0, 12);
  }

  let version = currentVersion();
  function refresh(): void {
    if (version === currentVersion()) return;
    version = currentVersion();
    // The old endpoint may allow what the settings no longer do.
    if (worker.running) void quietly(log, worker.ask.stopListening());
    changed.fire();
  }

  let announced: string | undefined;
  async function definition(): Promise<vscode.McpHttpServerDefinition> {
    const { url, token } = await worker.ask.listen(settings.allowWrite());
    if (url !== announced) log.info(`The MCP server listens on ${(announced = url)}.`);
    const headers = { Authorization: `Bearer ${token}` };
    return new vscode.McpHttpServerDefinition('whydocs', vscode.Uri.parse(url), headers, version);
  }

  return [
    vscode.lm.registerMcpServerDefinitionProvider('whydocs', {
      onDidChangeMcpServerDefinitions: changed.event,
      // VS Code hands this definition to its agent host without resolving it, so it must be complete.
      provideMcpServerDefinitions: async () => (version ? [await definition()] : []),
      // The editor may start from the definition that it saved in an earlier session, whose port is gone.
      resolveMcpServerDefinition: definition,
    }),
    onDidChangeSettings(refresh),
    worker.onDidChangeState(refresh),
  ];
};
