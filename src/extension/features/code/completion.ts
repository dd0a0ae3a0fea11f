/** Doc ids and paths complete inside comments. */
import { setTimeout } from 'node:timers/promises';
import * as vscode from 'vscode';
import { type Doc, isRetired } from '../../../docs/doc';
import { type Feature, FILES_ON_DISK } from '../../feature';
import { quietly } from '../../ui/notifications';
import { openFileOf } from '../../open-files';
import { cardOf } from '../../ui/show-doc';

/** The start of an id or path before the cursor. The slashes of `//` are no part of it. */
const WORD = /(?:\.?[\p{L}\p{N}_][\p{L}\p{N}_./-]*)?$/u;
const MAX_WORD_LENGTH = 200;
/** The editor shows no suggestion until all providers have answered, so a busy worker must not be waited for. */
const TIMEOUT_MS = 250;

type Item = vscode.CompletionItem & { readonly doc: Doc };

export const completion: Feature = (host) => {
  const { worker, log } = host;

  const provider: vscode.CompletionItemProvider<Item> = {
    async provideCompletionItems(document, position, _token, { triggerKind }) {
      const before = document.lineAt(position).text.slice(0, position.character);
      const word = WORD.exec(before.slice(-MAX_WORD_LENGTH))?.[0] ?? '';
      if (!worker.ready || (word === '' && triggerKind !== vscode.CompletionTriggerKind.Invoke)) return undefined;

      const request = { ...openFileOf(document), line: position.line + 1, column: position.character, word };
      const found = await Promise.race([quietly(log, worker.ask.complete(request)), setTimeout(TIMEOUT_MS)]);
      if (!found?.length) return undefined;
      const items = found.map(({ text, doc }, rank) => ({
        doc,
        label: { label: text, description: doc.title },
        kind: text === doc.id ? vscode.CompletionItemKind.Reference : vscode.CompletionItemKind.File,
        tags: isRetired(doc.status) ? [vscode.CompletionItemTag.Deprecated] : [],
        range: new vscode.Range(position.translate(0, -word.length), position),
        sortText: String(rank).padStart(4, '0'),
      }));
      return new vscode.CompletionList(items, true);
    },
    async resolveCompletionItem(item) {
      return Object.assign(item, { documentation: await cardOf(host, item.doc) });
    },
  };
  // In a comment the editor suggests only on request or after a trigger character, as in `ADR-` and `docs/`.
  return [vscode.languages.registerCompletionItemProvider(FILES_ON_DISK, provider, '-', '/')];
};
