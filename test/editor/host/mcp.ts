import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { eventually } from '../../support/workspace';

export const mcpTools = () => vscode.lm.tools.flatMap(({ name }) => /^mcp_whydocs_(.+)/.exec(name)?.[1] ?? []);

/** Servers do not start unasked. Waits until ours offers the tools that are wanted. */
export function startMcp(wanted: (tools: string[]) => boolean = () => true) {
  return eventually(async () => {
    await vscode.commands.executeCommand('workbench.mcp.startServer', 'whydocs.whydocs/whydocs', { waitForLiveTools: true });
    assert.ok(mcpTools().includes('search_docs') && wanted(mcpTools()), `The tools are: ${mcpTools()}`);
  });
}
