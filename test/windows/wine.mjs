// Loaded under Wine only. Skips a test that is listed in skips.mjs, or that reaches for something which Wine lacks.
import childProcess from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import Mocha from 'mocha';
import { NO_GIT, NO_SYMLINKS, SKIPS } from './skips.mjs';

/** What the running test or hook has asked for in vain. */
let lacking;

function lacks(reason) {
  lacking = reason;
  throw new Error(reason);
}

// Wine reports success for a symlink, and makes none.
fs.symlinkSync = () => lacks(NO_SYMLINKS);
for (const name of ['execFileSync', 'spawnSync']) {
  const original = childProcess[name];
  childProcess[name] = (program, ...rest) => (program === 'git' ? lacks(NO_GIT) : original(program, ...rest));
}
const { spawn } = childProcess;
childProcess.spawn = (program, args, ...rest) =>
  // The team server keeps pushed projects in git.
  Array.isArray(args) && args.includes('--data') ? lacks(NO_GIT) : spawn(program, args, ...rest);
syncBuiltinESMExports();

const listedReason = (title) =>
  Object.keys(SKIPS).find((reason) => SKIPS[reason].some((start) => title.startsWith(start)));

/** Skips a test. From a `before` hook, skips every test of its suite. */
function skip(runnable, reason) {
  if (runnable.type === 'test') runnable.skipReason = reason;
  else runnable.parent.eachTest((test) => (test.skipReason ??= reason));
  runnable.pending = true;
}

const { run } = Mocha.Runnable.prototype;
Mocha.Runnable.prototype.run = function (done) {
  // What a skipped test never set up cannot be checked or cleaned up.
  if (this.title.startsWith('"after'))
    return run.call(this, (error) => done(this.ctx.currentTest?.skipReason ? undefined : error));
  const listed = listedReason(this.type === 'test' ? this.fullTitle() : `${this.parent.fullTitle()} `);
  if (listed) return (skip(this, listed), done());
  lacking = undefined;
  // The error may come back wrapped, as from a property test, so the reason is kept apart from it.
  return run.call(this, (error) => (error && lacking ? (skip(this, lacking), done()) : done(error)));
};
