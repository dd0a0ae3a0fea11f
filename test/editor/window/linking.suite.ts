import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { folder } from '../../support/workspace';
import type { Window } from '../harness/window';
import { SHOP } from '../shop';
import { sees, useWindow } from './stage';

describe('Linking in the editor', () => {
  let [dir, window] = ['', undefined as unknown as Window];
  const at = (file: string) => path.join(dir, file);
  const read = (file: string) => (fs.existsSync(at(file)) ? fs.readFileSync(at(file), 'utf8') : '');
  const press = async (...keys: string[]) => {
    for (const key of keys) await window.page.keyboard.press(key);
  };
  const shown = (title: string) => window.page.locator('.quick-input-title', { hasText: title }).waitFor();
  const answer = (button: string) =>
    window.page.locator('.notification-list-item .monaco-button', { hasText: button }).click();
  useWindow(
    () => ({ open: (dir = folder(SHOP)) }),
    (opened) => (window = opened),
  );

  it('walks through the proposals from the keyboard, and an accepted one can be undone', async () => {
    const cents = 'docs/adr/0002-cents.md';
    await window.view('Related Docs').getByRole('button', { name: 'Review Suggested Links' }).click();
    await shown('Link 1 of 3: ADR-2');
    await sees(() => window.picks(), /Accept \| src\/pay\/charge\.ts[^]*Floats lose pennies[^]*charge\.ts \| src\/pay/);
    await press('ArrowDown', 'Enter');
    await window.page.locator('.quick-input-message', { hasText: /commas|Covers/ }).waitFor();
    await window.page.locator('.quick-input-box input').fill('src/pay/**');
    await window.page.locator('.quick-input-message', { hasText: 'Covers 2 files' }).waitFor();
    await press('Enter');
    await sees(() => window.picks(), /Accept \| src\/pay\/\*\*[^]*ledger\.ts/);
    await press('Enter');
    await shown('Link 2 of 3');
    await press('ArrowDown', 'ArrowDown', 'Enter');
    await shown('Link 3 of 3');
    await press('Escape');
    await window.notification('Linked 1 doc');
    assert.equal(read(cents), `---\nrelatedCode:\n  - src/pay/**\n---\n\n${SHOP[cents]}`);
    assert.equal(read('docs/compliance/cards.md'), SHOP['docs/compliance/cards.md']);
    await window.open(at(cents));
    await window.run('undo');
    await sees(async () => (await window.editor()).text, SHOP[cents]);
    await window.run('workbench.action.files.save');
  });

  it('dismisses a guess with one click, and takes that back', async () => {
    await window.open(at('src/mail/newsletter.ts'));
    await window.act(window.row('Related Docs', 'Sending the newsletter'), 'Dismiss');
    await sees(() => window.rows('Related Docs'), []);
    assert.deepEqual(JSON.parse(read('.whydocs.json')).unrelated, {
      'docs/guides/newsletter.md': ['src/mail/newsletter.ts'],
    });
    await answer('Undo');
    await sees(() => window.rows('Related Docs'), /Sending the newsletter/);
    assert.equal(read('.whydocs.json'), '');
  });

  it('offers to update the globs and citations that name what was renamed', async () => {
    const rename = (from: string, to: string) =>
      window.inHost(
        (vscode, ...paths) => {
          const edit = new vscode.WorkspaceEdit();
          edit.renameFile(vscode.Uri.file(paths[0]), vscode.Uri.file(paths[1]));
          return vscode.workspace.applyEdit(edit);
        },
        at(from),
        at(to),
      );
    await rename('docs/compliance/cards.md', 'docs/compliance/pci.md');
    await window.notification('Update 1 citation in charge.ts');
    await answer('Update');
    await sees(() => read('src/pay/charge.ts'), /see docs\/compliance\/pci\.md#storage/);
    await rename('src/pay', 'src/billing');
    await window.notification('Update 1 glob in 0003-gateway.md');
    await answer('Update');
    await sees(() => read('docs/adr/0003-gateway.md'), /relatedCode: \[src\/billing\/\*\*\]/);
  });
});
