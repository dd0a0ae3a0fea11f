import type { Command } from 'commander';
import { withLibrary } from '../open-library';
import { type JsonOption, readingCommand } from '../options';
import { printJson, printLines } from '../output';

export function checkCommand(): Command {
  return readingCommand('check', 'find broken citations and links, and docs that are out of date')
    .option('--strict', 'exit 1 on warnings too')
    .action(({ json, strict }: JsonOption & { strict?: boolean }, command: Command) =>
      withLibrary(command, async (library) => {
        const problems = await library.problems();
        if (problems.some(({ severity }) => strict || severity === 'error')) process.exitCode = 1;
        if (json)
          printJson({
            problems: problems.map(({ kind, severity, path, line, message }) => ({
              kind,
              severity,
              path,
              line,
              message,
            })),
          });
        else
          printLines(
            problems.map(
              ({ kind, severity, path, line, message }) => `${path}:${line}: ${severity}: ${message} [${kind}]`,
            ),
          );
      }),
    );
}
