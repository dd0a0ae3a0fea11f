// Runs the suites of test/editor/host inside an extension host: the browser-based VS Code's, or the desktop's.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import type { Browser } from 'playwright-core';
import { folder, write } from '../../support/workspace';
import { SHOP } from '../shop';
import { QUIET_SETTINGS } from './server';
import { openWindow } from './window';

export interface Tally {
  passed: number;
  failed: number;
}

/** VS Code reports success when its extension host dies, so only the suite's own closing line counts. */
export function tallyOf(report: string): Tally {
  const [, passed, failed] = /(?:^|\n)host: (\d+) passed, (\d+) failed\n$/.exec(report) ?? [];
  if (passed !== undefined) return { passed: Number(passed), failed: Number(failed) };
  return { passed: report.match(/^ {2}✔/gm)?.length ?? 0, failed: (report.match(/^ {2}✘/gm)?.length ?? 0) + 1 };
}

const here = (file: string) => fileURLToPath(new URL(file, import.meta.url));

function prepare(grep: string) {
  const shop = folder(SHOP, 'shop');
  const dir = path.dirname(shop);
  // A workspace file, because giving a lone folder a second one restarts the extension host.
  write(dir, { 'shop.code-workspace': JSON.stringify({ folders: [{ path: 'shop' }] }), 'report.txt': '' });
  const [suite, report] = [path.join(dir, 'suite.cjs'), path.join(dir, 'report.txt')];
  buildSync({
    entryPoints: [here('../host/main.ts')],
    outfile: suite,
    bundle: true,
    platform: 'node',
    external: ['vscode', 'mocha'],
    logLevel: 'error',
  });
  // The bundle lies outside the checkout, and finds mocha through this link.
  fs.symlinkSync(here('../../../node_modules'), path.join(dir, 'node_modules'), 'junction');
  const env = { WHYDOCS_TEST_REPORT: report, WHYDOCS_TEST_GREP: grep, WHYDOCS_CACHE_DIR: path.join(dir, 'cache') };
  return { suite, env, workspace: path.join(dir, 'shop.code-workspace') };
}

async function finish(running: Promise<unknown>, reportFile: string) {
  await running.catch((error) => console.error(`The extension host did not finish its suite: ${error}`));
  const report = fs.readFileSync(reportFile, 'utf8');
  console.log(report.replace(/^host: .*\n$/m, ''));
  return tallyOf(report);
}

export async function runInBrowser(browser: Browser, extensions: string, grep: string) {
  const { suite, env, workspace } = prepare(grep);
  const window = await openWindow(browser, { extensions, env, open: workspace });
  try {
    return await finish(
      // eslint-disable-next-line @typescript-eslint/no-require-imports
      window.inHost((_vscode, file) => require(file).run(), suite),
      env.WHYDOCS_TEST_REPORT,
    );
  } finally {
    await window.close();
  }
}

/** Downloads VS Code into .vscode-test, and needs a display. */
export async function runOnDesktop(vsix: string, grep: string) {
  const { runTests, runVSCodeCommand } = await import('@vscode/test-electron');
  const { suite, env, workspace } = prepare(grep);
  const profile = folder({ 'data/User/settings.json': JSON.stringify(QUIET_SETTINGS) }, 'p');
  const own = [`--user-data-dir=${path.join(profile, 'data')}`, `--extensions-dir=${path.join(profile, 'extensions')}`];
  await runVSCodeCommand([...own, '--install-extension', vsix]);
  const running = runTests({
    extensionDevelopmentPath: here('driver'),
    extensionTestsPath: suite,
    extensionTestsEnv: env,
    launchArgs: [workspace, ...own],
  });
  return finish(running, env.WHYDOCS_TEST_REPORT);
}
