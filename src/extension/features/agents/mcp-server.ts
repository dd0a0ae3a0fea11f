/** Offers the worker's MCP endpoint to the editor's agents, so that they and the views share one index. */
import { createHash } from 'node:crypto';
import * as vscode from 'vscode';
import type { Feature } from '../../feature';
import { quietly } from '../../ui/notifications';
import { onDidChangeSettings, settings } from '../../settings';

/** A placeholder. The port is opened only when the editor resolves the definition. */
const NOT_LISTENING = 'http://127.0.0.1:0/mcp';

export const mcpServer: Feature = ({ context, worker, log }) => {
  const changed = new vscode.EventEmitter<void>();

  /** A new version makes the editor connect again and list the tools anew. Undefined where there is no server. */
  function currentVersion(): string | undefined {
    if (!settings.offersMcp() || settings.roots().length === 0) return undefined;
    // Each worker listens on a port of its own.
    const facts = [context.extension.packageJSON, settings.roots(), settings.allowWrite(), worker.generation || 1];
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

  return [
    vscode.lm.registerMcpServerDefinitionProvider('whydocs', {
      onDidChangeMcpServerDefinitions: changed.event,
      provideMcpServerDefinitions: () =>
        version ? [new vscode.McpHttpServerDefinition('whydocs', vscode.Uri.parse(NOT_LISTENING), {}, version)] : [],
      async resolveMcpServerDefinition({ label }) {
        const { url, token } = await worker.ask.listen(settings.allowWrite());
        log.info(`The MCP server listens on ${url}.`);
        const headers = { Authorization: `Bearer ${token}` };
        return new vscode.McpHttpServerDefinition(label, vscode.Uri.parse(url), headers, version);
      },
    }),
    onDidChangeSettings(refresh),
    worker.onDidChangeState(refresh),
  ];
};
