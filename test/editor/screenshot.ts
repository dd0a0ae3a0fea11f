// Takes media/screenshot.png, or the file given: the packaged extension on the example, in a real VS Code.
import fs from 'node:fs';
import path from 'node:path';
import { packageExtension } from '../../scripts/package.mjs';
import { goOffline } from '../support/offline';
import { launchBrowser } from '../support/tools';
import { eventually, folder } from '../support/workspace';
import { ensureEditor, installExtension } from './harness/server';
import { openWindow, withDriver } from './harness/window';

const SIDE_BAR_ENDS_AT = 470;

ensureEditor();
goOffline();
const example = folder({}, 'checkout-service');
fs.cpSync('examples', example, { recursive: true });

const browser = await launchBrowser();
const window = await openWindow(browser, {
  extensions: withDriver(installExtension(await packageExtension())),
  open: example,
  settings: { 'workbench.colorTheme': 'Default Dark Modern', 'editor.minimap.enabled': false, 'editor.wordWrap': 'on' },
  page: { viewport: { width: 1360, height: 740 }, deviceScaleFactor: 1.5 },
});
const { page } = window;
await window.open(path.join(example, 'src/services/payment/process.ts'), { preview: false });
await window.run('workbench.view.extension.whydocs');
await window.row('Related Docs', 'PCI').waitFor();

const sideBar = (await page.locator('.part.sidebar').boundingBox())!;
await page.mouse.move(sideBar.x + sideBar.width + 1, 300);
await page.mouse.down();
await page.mouse.move(SIDE_BAR_ENDS_AT, 300, { steps: 5 });
await page.mouse.up();

await window.run('workbench.action.focusActiveEditorGroup');
await page.locator('.codelens-decoration', { hasText: 'PCI' }).waitFor();
await eventually(async () => {
  await page.locator('.detected-link').first().hover();
  await page.locator('.monaco-hover:visible', { hasText: 'Never store' }).waitFor({ timeout: 4000 });
});
await window.row('Related Docs', 'Payments are failing').waitFor();
await page.screenshot({ path: process.argv[2] ?? 'media/screenshot.png', animations: 'disabled' });
await window.close();
await browser.close();
