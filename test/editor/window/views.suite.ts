import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { folder, write } from '../../support/workspace';
import type { Window } from '../harness/window';
import { CARDS, SHOP } from '../shop';
import { sees, useWindow } from './stage';

describe('the side bar', () => {
  const root = folder(SHOP, 'shop');
  const at = (file: string) => path.join(root, file);
  let window: Window;
  useWindow(
    () => ({ open: root }),
    (opened) => (window = opened),
  );

  const related = () => window.rows('Related Docs');
  const linked = async () => (await related()).join('\n').split('\nSuggestions')[0].split('\n');
  const subject = () => window.view('Related Docs').locator('.pane-header .description').textContent();
  const emptyText = () => window.view('Related Docs').locator('.welcome-view:visible').allInnerTexts();
  const badge = () => window.page.locator('.activitybar .action-item.checked .badge:visible').allInnerTexts();
  const place = async () => window.editor().then(({ file, line }) => `${path.relative(root, file)}:${line}`);
  const cards = () => window.row('Related Docs', 'Card data rules');

  describe('Related Docs', () => {
    it('groups the docs of the active file by type, each with its status and reason', async () => {
      await window.open(at('src/pay/charge.ts'));
      await sees(linked, [
        'Compliance',
        'Card data rules',
        'Cited on line 3',
        'Decisions',
        'ADR-2: Amounts are whole cents',
        'accepted · Cited on lines 5, 7',
        'ADR-3: One payment gateway',
        'accepted · Covers src/pay/**',
        'Runbooks',
        'Too many declines',
        'Names charge.ts',
        '“Look at src/pay/charge.ts first, then call the bank.”',
      ]);
      await sees(badge, ['4']);
      await sees(() => window.statusBar(), '4 docs');
    });

    it('follows the editor, and sets suggestions apart without counting them', async () => {
      await window.open(at('src/pay/ledger.ts'));
      await sees(related, /Amounts are floats\nsuperseded/);
      await window.open(at('src/mail/newsletter.ts'));
      await sees(related, /^Suggestions \| not linked\nSending the newsletter/);
      await sees(badge, []);
      await sees(() => window.statusBar(), '');
    });

    it('says what to do next where it is empty, and follows unsaved edits', async () => {
      await sees(emptyText, /Open a code file/);
      await window.open(path.join(folder({ 'far.ts': '' }), 'far.ts'));
      await sees(emptyText, /outside the workspace/);
      await window.open(at('src/zz.ts'));
      await sees(emptyText, /No doc is linked[^]*Link to a Doc/);
      await window.run('type', { text: '// See ADR-10\n' });
      await sees(related, /^Decisions\nADR-10: Durable queues\nproposed/);
      await sees(() => window.statusBar(), '1 doc');
    });

    it('opens a doc at its section, and keeps its place until asked to follow', async () => {
      await window.open(at('src/pay/charge.ts'));
      await cards().click({ position: { x: 90, y: 10 } });
      await sees(place, 'docs/compliance/cards.md:9');
      await window.row('Related Docs', 'whole cents').click({ position: { x: 90, y: 10 } });
      await sees(place, /0002-cents/);
      await window.view('Related Docs').getByRole('button', { name: 'Show for the Active File' }).waitFor();
      assert.equal(await subject(), 'charge.ts');
      await window.view('Related Docs').getByRole('button', { name: 'Show for the Active File' }).click();
      await sees(subject, '0002-cents.md');
    });

    it('goes through the citing lines, and previews to the side', async () => {
      await window.open(at('src/pay/charge.ts'));
      for (const line of [5, 7, 5]) {
        await window.act(window.row('Related Docs', 'whole cents'), 'Go to Citing Line');
        await sees(place, `src/pay/charge.ts:${line}`);
      }
      await window.view('Related Docs').getByText('Cited on line 3').click();
      await sees(place, 'src/pay/charge.ts:3');
      await window.act(cards(), 'Open Preview to the Side');
      const tabs = () => window.inHost((vscode) => vscode.window.tabGroups.all.map((one) => one.activeTab?.label));
      await sees(tabs, /^charge\.ts\n.*cards\.md$/);
      assert.equal(await subject(), 'charge.ts');
    });

    it('previews the section on hover, as it is now', async () => {
      const tooltip = async () => (await window.tooltipOf(cards())).innerText();
      await window.open(at('src/pay/charge.ts'));
      await sees(tooltip, /Never store a card number\. Keep the token/);
      write(root, { 'docs/compliance/cards.md': CARDS.replace('Never store', 'Do not ever keep') });
      await sees(tooltip, /Do not ever keep/);
    });

    it('reflects a doc that is created, edited and deleted', async () => {
      const doc = (title: string) => ({ 'docs/guides/zz.md': `---\nrelatedCode: [src/zz.ts]\n---\n# ${title}\n` });
      await window.open(at('src/zz.ts'));
      write(root, doc('First title'));
      await sees(related, /^Guides\nFirst title\n/);
      write(root, doc('Second title'));
      await sees(related, /^Guides\nSecond title\n/);
      fs.rmSync(at('docs/guides/zz.md'));
      await sees(emptyText, /No doc is linked/);
    });

    it("shows a doc's supersession chain and the code that it governs", async () => {
      await window.open(at('docs/adr/0002-cents.md'));
      await sees(related, /^Supersession.*\nADR-1.* \| superseded\nADR-2.*this doc\nGoverned Code\ncharge\.ts \| /);
      await window.row('Related Docs', 'charge.ts').click();
      await sees(place, 'src/pay/charge.ts:5');
    });
  });

  describe('Library', () => {
    const library = () => window.rows('Library');

    it('lists every doc by type, and decisions in order with their status', async () => {
      await sees(library, ['Compliance | 1', 'Decisions | 4', 'Runbooks | 1', 'Guides | 1']);
      await window.row('Library', 'Decisions').click();
      await sees(library, /ADR-1:.* \| superseded\nADR-2:.* \| accepted\nADR-3:.*\nADR-10:.* \| proposed/);
      await window.row('Library', 'Durable queues').click({ position: { x: 90, y: 10 } });
      await sees(place, /10-queues/);
      await sees(subject, '10-queues.md');
    });

    it('uses folders where a type has many docs', async () => {
      const pages = Array.from({ length: 40 }, (_, page) => [`notes/${page % 2 ? 'odd' : 'even'}/${page}.md`, '# N\n']);
      write(root, Object.fromEntries(pages));
      await window.run('workbench.actions.treeView.whydocs.library.collapseAll');
      await window.row('Library', 'Other Docs').click();
      await sees(library, /Other Docs \| 40\neven \| 20\nodd \| 20/);
    });
  });

  describe('in code', () => {
    it('the code lens comes and goes with the docs, while the file stays open', async () => {
      const lenses = () => window.page.locator('.codelens-decoration').allTextContents();
      await window.open(at('src/zz.ts'));
      await window.run('workbench.action.focusActiveEditorGroup');
      write(root, { 'docs/compliance/zz.md': '---\nrelatedCode: [src/zz.ts]\n---\n# Retention\n' });
      await sees(lenses, /Retention/);
      fs.rmSync(at('docs/compliance/zz.md'));
      await sees(lenses, []);
    });

    it('a click on a citation opens its section', async () => {
      await window.open(at('src/pay/charge.ts'));
      await window.page.locator('.detected-link', { hasText: 'cards.md' }).click({ modifiers: ['Control'] });
      await sees(place, 'docs/compliance/cards.md:9');
    });

    it('a citation that two docs answer to asks which is meant', async () => {
      write(root, {
        'docs/adr/0007-a.md': '# ADR-7: Apples\n',
        'docs/adr/0007-b.md': '# ADR-7: Pears\n',
        'src/fruit.ts': '// ADR-7\n',
      });
      await window.open(at('src/fruit.ts'));
      await sees(related, /Pears/);
      await sees(async () => {
        if ((await window.picks()).length === 0 && (await place()).startsWith('src/')) {
          await window.page.locator('.detected-link', { hasText: 'ADR-7' }).click({ modifiers: ['Control'] });
        }
        return window.picks();
      }, ['docs/adr/0007-a.md', 'docs/adr/0007-b.md']);
      await window.choose('0007-b');
      await sees(place, /0007-b/);
    });
  });
});
