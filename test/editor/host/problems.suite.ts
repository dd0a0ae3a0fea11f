import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { eventually } from '../../support/workspace';
import { add, ask, insert, open, set } from './workspace';

const diagnostics = ({ uri }: vscode.TextDocument) =>
  vscode.languages.getDiagnostics(uri).filter(({ source }) => source === 'WhyDocs');

const expectProblems = (document: vscode.TextDocument, kinds: string[]) =>
  eventually(() =>
    assert.deepEqual(
      diagnostics(document).map(({ code }) => code),
      kinds,
    ),
  );

async function quickFix(document: vscode.TextDocument, kind: string) {
  const edit = await eventually(async () => {
    const { range } = diagnostics(document).find(({ code }) => code === kind)!;
    const actions = await ask<vscode.CodeAction[]>('vscode.executeCodeActionProvider', document.uri, range, 'quickfix');
    return actions.find((action) => action.edit)!.edit!;
  });
  assert.ok(await vscode.workspace.applyEdit(edit));
}

describe('problems', () => {
  it('have quick fixes that cite the successor and repair a moved path', async () => {
    const document = await open('src/pay/ledger.ts');
    await expectProblems(document, ['cites-superseded', 'broken-citation']);
    await quickFix(document, 'cites-superseded');
    await expectProblems(document, ['broken-citation']);
    await quickFix(document, 'broken-citation');
    await expectProblems(document, []);
    assert.match(document.getText(), /^\/\/ Amounts: ADR-0*2\n\/\/ See docs\/runbooks\/declines\.md\n/);
  });

  it('are found in docs too, before they are saved', async () => {
    add({ 'docs/guides/dead.md': '---\nrelatedCode: [src/gone/**]\n---\n\n# Dead\n' });
    const document = await open('docs/guides/dead.md');
    await expectProblems(document, ['dead-glob']);
    await insert(document, 5, '\nSee [this](nowhere.md).\n');
    await expectProblems(document, ['dead-glob', 'broken-link']);
  });

  it('go when the missing doc appears, when they are switched off, and when the file closes', async () => {
    const document = await open('src/pay/ledger.ts');
    await expectProblems(document, ['cites-superseded', 'broken-citation']);
    add({ 'docs/declines.md': '# Old declines\n' });
    await expectProblems(document, ['cites-superseded']);
    await set('problems', false);
    await expectProblems(document, []);
    await set('problems', true);
    await expectProblems(document, ['cites-superseded']);
    await ask('workbench.action.closeAllEditors');
    await expectProblems(document, []);
  });
});

describe('.whydocs.json', () => {
  it('completes its keys from the schema in the package', async () => {
    add({ '.whydocs.json': '{\n\n}\n' });
    const { uri } = await open('.whydocs.json');
    await eventually(async () => {
      const list = await ask<vscode.CompletionList>(
        'vscode.executeCompletionItemProvider',
        uri,
        new vscode.Position(1, 0),
      );
      assert.match(JSON.stringify(list.items.map(({ label }) => label)), /siteUrls/);
    });
  });
});
