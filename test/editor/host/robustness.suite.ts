import assert from 'node:assert/strict';
import path from 'node:path';
import * as vscode from 'vscode';
import { eventually, folder, write } from '../../support/workspace';
import { startMcp } from './mcp';
import { found, invoke, listed, root, set } from './workspace';

/** Asks over MCP, whose definition must have been renewed. */
const expectFound = (query: string, paths: string[]) =>
  eventually(async () => {
    await startMcp();
    assert.deepEqual(listed(await invoke('mcp_whydocs_search_docs', { query })), paths);
  });

describe('roots', () => {
  it('follow folders that are added and removed', async () => {
    const uri = vscode.Uri.file(folder({ 'handbook.md': '# Handbook\n\nMarmoset.\n' }, 'central'));
    await eventually(() => assert.ok(vscode.workspace.updateWorkspaceFolders(1, 0, { uri })));
    await expectFound('marmoset', ['central/handbook.md']);
    await expectFound('pennies', [`${path.basename(root)}/docs/adr/0002-cents.md`]);
    await eventually(() => assert.ok(vscode.workspace.updateWorkspaceFolders(1, 1)));
    await expectFound('marmoset', []);
    await expectFound('pennies', ['docs/adr/0002-cents.md']);
  });

  it('include extraRoots, which are watched, and survive one that is missing', async () => {
    const central = folder({ 'handbook.md': '# Handbook\n\nTapir.\n' }, 'central');
    await set('extraRoots', ['../no-such-folder', path.relative(root, central)]);
    await expectFound('tapir', ['central/handbook.md']);
    write(central, { 'later.md': '# Later\n\nGecko.\n' });
    await eventually(async () => assert.deepEqual(await found('gecko'), ['central/later.md']));
    await set('extraRoots', undefined);
    await expectFound('tapir', []);
  });
});
