/** Citations in code are links, with the doc's card on hover. */
import * as vscode from 'vscode';
import type { Citation } from '../../library/link-api';
import { batched, command, type Feature, FILES_ON_DISK, quietly } from '../feature';
import { rangeOf } from '../open-files';
import { withoutIcons } from '../plain-text';
import { cardOf, showFile } from '../show-doc';

/** Renewing the links makes the editor ask every provider again, so a burst of changes gets one round. */
const RENEW_MS = 300;

export const citations: Feature = (services) => {
  const { worker, files, log } = services;

  const citationsIn = files.remembered((file) => worker.ask.citations(file));

  /** Where numbers collide, a link cannot know which doc is meant, so it asks. */
  async function linkOf(citation: Citation): Promise<vscode.DocumentLink> {
    const [first, ...others] = citation.targets;
    if (!first || others.length > 0) {
      const choices = citation.targets.map(({ doc, section }) => ({ path: doc.path, line: section?.line }));
      const target = vscode.Uri.parse(`command:whydocs.chooseCited?${encodeURIComponent(JSON.stringify([choices]))}`);
      return { range: rangeOf(citation), target, tooltip: 'Choose one of the docs' };
    }
    const file = vscode.Uri.file(await worker.ask.absolute(first.doc.path));
    const target = file.with({ fragment: first.section ? `L${first.section.line}` : '' });
    return { range: rangeOf(citation), target, tooltip: 'Open doc' };
  }

  const links: vscode.DocumentLinkProvider = {
    provideDocumentLinks: async (document) =>
      quietly(log, Promise.all(((await citationsIn(document)) ?? []).map(linkOf))),
  };
  // Link providers have no change event. Registering anew is what makes the editor ask again.
  let registration = vscode.languages.registerDocumentLinkProvider(FILES_ON_DISK, links);
  const renew = batched(RENEW_MS, () => {
    registration.dispose();
    registration = vscode.languages.registerDocumentLinkProvider(FILES_ON_DISK, links);
  });

  return [
    renew,
    { dispose: () => void registration.dispose() },
    worker.onDidChange(({ docs }) => docs && renew.schedule()),
    vscode.languages.registerHoverProvider(FILES_ON_DISK, {
      async provideHover(document, position) {
        const citation = (await citationsIn(document))?.find((one) => rangeOf(one).contains(position));
        if (!citation) return undefined;
        const cards = citation.targets.map(({ doc, section }) => cardOf(services, doc, { line: section?.line }));
        return new vscode.Hover(await Promise.all(cards), rangeOf(citation));
      },
    }),
    command('whydocs.chooseCited', async (choices: readonly { path: string; line?: number }[]) => {
      const items = choices.map((choice) => ({ ...choice, label: withoutIcons(choice.path) }));
      const chosen = await vscode.window.showQuickPick(items, { placeHolder: 'Several docs answer to this name' });
      if (chosen) await showFile(await worker.ask.absolute(chosen.path), chosen.line);
    }),
  ];
};
