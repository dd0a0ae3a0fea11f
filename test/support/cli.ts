// Drives the built command from outside. `npm test` builds it first; for a single suite, run `npm run build` before.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import './workspace';

export const cliPath = path.resolve(import.meta.dirname, '../../dist/cli.js');

/** Runs `whydocs` in this folder. */
export function whydocs(cwd: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [cliPath, ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr };
}

export function whydocsJson(cwd: string, ...args: string[]) {
  const { stdout, stderr } = whydocs(cwd, ...args, '--json');
  if (!stdout) throw new Error(`whydocs ${args[0]} printed nothing: ${stderr}`);
  return JSON.parse(stdout);
}
