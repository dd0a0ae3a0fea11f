#!/usr/bin/env node
/** Starts the command. From Node 22 on, its compiled code is kept between runs, which shortens every later start. */
import module from 'node:module';

(module as { enableCompileCache?: () => void }).enableCompileCache?.();

const [command, ...args] = process.argv.slice(2);
// An agent runs the hook on every tool call, so it starts without the other commands and their parser.
if (command === 'hook' && !args.some((arg) => arg === '--help' || arg === '-h'))
  await (await import('./hook/hook')).runHook(args);
else await import('./program');
