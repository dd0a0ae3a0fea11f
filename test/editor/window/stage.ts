// What the suites that drive a window share. run.ts fills it in.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import type { Browser } from 'playwright-core';
import { eventually } from '../../support/workspace';
import type { ServerOptions } from '../harness/server';
import { openWindow, type Window } from '../harness/window';

export const stage = {} as { browser: Browser; extensions: string };

const SCREENSHOTS = '.vscode-test/failures';

/** Gives the enclosing `describe` one window, with the WhyDocs side bar open. A failed test leaves a screenshot. */
export function useWindow(options: () => Partial<ServerOptions>, opened: (window: Window) => void) {
  let window: Window | undefined;
  before(async () => {
    window = await openWindow(stage.browser, { extensions: stage.extensions, ...options() });
    opened(window);
    await window.run('workbench.view.extension.whydocs');
  });

  afterEach(async function () {
    if (this.currentTest?.state === 'failed') {
      fs.mkdirSync(SCREENSHOTS, { recursive: true });
      await window?.page.screenshot({ path: `${SCREENSHOTS}/${this.currentTest.title.replace(/\W+/g, '-')}.png` });
    }
    await window?.page.mouse.move(700, 5);
    await window?.inHost(async ({ commands, window: { tabGroups } }) => {
      for (const name of ['workbench.action.closeQuickOpen', 'notifications.clearAll'])
        await commands.executeCommand(name);
      while (tabGroups.all.some(({ tabs }) => tabs.some(({ isDirty }) => isDirty))) {
        await commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
      }
      await commands.executeCommand('workbench.action.closeAllEditors');
    });
    // The next test must not click on this one's rows.
    await sees(() => window?.rows('Related Docs') ?? [], []);
  });

  after(() => window?.close());
}

/** Waits until a look at the window gives this value, or a text that matches. */
export function sees<T>(look: () => T | Promise<T>, expected: T | RegExp) {
  return eventually(async () => {
    const seen = await look();
    if (expected instanceof RegExp) assert.match([seen].flat().join('\n'), expected);
    else assert.deepEqual(seen, expected);
  });
}
