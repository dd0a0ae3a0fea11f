// Runs every check and suite, even after one has failed, and ends with the total.
import { spawn } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';

const count = (output, pattern) => Number([...output.matchAll(pattern)].at(-1)?.[1] ?? 0);

/** A step without `tally` is a check: it counts as a failure if it fails, and as no test otherwise. */
const STEPS = [
  { name: 'build', command: 'node esbuild.mjs' },
  { name: 'lint', command: 'npm run --silent lint' },
  { name: 'types', command: 'npm run --silent types' },
  { name: 'our own docs', command: 'node dist/cli.js check --strict --root .' },
  {
    name: 'mocha',
    command: 'mocha --forbid-only --ignore "test/editor/**" "test/**/*.test.ts"',
    tally: (output) =>
      [/^ {2}(\d+) passing/gm, /^ {2}(\d+) failing/gm, /^ {2}(\d+) pending/gm].map((line) => count(output, line)),
  },
  {
    name: 'real editor',
    command: 'tsx test/editor/run.ts',
    tally: (output) => [
      count(output, /^editor: (\d+) passed/gm),
      count(output, /^editor: \d+ passed, (\d+) failed/gm),
      0,
    ],
  },
];

function run(command) {
  return new Promise((resolve) => {
    const child = spawn(command, { shell: true, stdio: ['ignore', 'pipe', 'inherit'] });
    let output = '';
    child.stdout.setEncoding('utf8').on('data', (text) => {
      output += text;
      process.stdout.write(text);
    });
    child.on('close', (code) => resolve({ ok: code === 0, output: stripVTControlCharacters(output) }));
  });
}

const total = { passed: 0, failed: 0, skipped: 0 };
const failedSteps = [];
for (const { name, command, tally } of STEPS) {
  console.log(`\n== ${name}`);
  const { ok, output } = await run(command);
  const [passed, failed, skipped] = tally?.(output) ?? [0, 0, 0];
  // A suite that dies, or runs nothing, has failed whatever it counted.
  const broken = !ok || failed > 0 || (tally && passed === 0);
  if (broken) failedSteps.push(name);
  total.passed += passed;
  total.failed += Math.max(failed, broken ? 1 : 0);
  total.skipped += skipped;
}

if (failedSteps.length > 0) console.log(`\nFailed: ${failedSteps.join(', ')}`);
console.log(`\n${total.passed} passed, ${total.failed} failed${total.skipped > 0 ? `, ${total.skipped} skipped` : ''}`);
process.exitCode = failedSteps.length > 0 ? 1 : 0;
