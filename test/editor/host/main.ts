// Runs mocha inside the extension host. The report goes to a file, whose last line only a finished run writes.
import fs from 'node:fs';
import { inspect } from 'node:util';
// The package's main file is an ES module, which an older editor's extension host cannot `require`.
import Mocha from 'mocha/lib/mocha.cjs';
import { tidy } from './workspace';

const SUITES = [
  () => import('./agents.suite'),
  () => import('./in-code.suite'),
  () => import('./problems.suite'),
  () => import('./freshness.suite'),
  () => import('./robustness.suite'),
];

export async function run() {
  const report = (line: string) => fs.appendFileSync(process.env.WHYDOCS_TEST_REPORT!, `${line}\n`);
  const mocha = new Mocha({ timeout: 120_000, grep: process.env.WHYDOCS_TEST_GREP, reporter: Mocha.reporters.Base });
  mocha.suite.emit('pre-require', globalThis, 'host', mocha);
  mocha.suite.afterEach(tidy);
  for (const load of SUITES) await load();

  const { stats } = await new Promise<Mocha.Runner>((resolve) => {
    const runner: Mocha.Runner = mocha
      .run(() => resolve(runner))
      .on('pass', (test) => report(`  ✔ ${test.fullTitle()}`))
      .on('fail', (test, error) => report(`  ✘ ${test.fullTitle()}\n${inspect(error)}`));
  });
  report(`host: ${stats!.passes} passed, ${stats!.failures} failed`);
}
