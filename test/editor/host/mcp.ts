import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { eventually } from '../../support/workspace';
import { invoke } from './workspace';

export const mcpTools = () => vscode.lm.tools.flatMap(({ name }) => /^mcp_whydocs_(.+)/.exec(name)?.[1] ?? []);

/** This version never takes a tool that has gone out of `lm.tools`. */
export const KEEPS_GONE_TOOLS = vscode.version.startsWith('1.103.');

/** For a tool that only reads: any other would ask the user first. */
export const isGone = (tool: string) =>
  eventually(() => assert.rejects(invoke(`mcp_whydocs_${tool}`, {}), /was not contributed/));

/** Servers do not start unasked. Waits until ours offers the tools that are wanted. */
export function startMcp(wanted: (tools: string[]) => boolean = () => true) {
  return eventually(async () => {
    await vscode.commands.executeCommand('workbench.mcp.startServer', 'whydocs.whydocs/whydocs', {
      waitForLiveTools: true,
    });
    assert.ok(mcpTools().includes('search_docs') && wanted(mcpTools()), `The tools are: ${mcpTools()}`);
  });
}
