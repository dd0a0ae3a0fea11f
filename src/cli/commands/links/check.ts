import type { Command } from 'commander';
import { counted } from '../../../docs/text';
import type { Problem } from '../../../library/link-api';
import { fileArgument, withLibrary } from '../../open-library';
import { type JsonOption, readingCommand } from '../../options';
import { printJson, printLines, warn } from '../../output';

export function checkCommand(): Command {
  return readingCommand('check', 'find broken citations and links, and docs that are out of date')
    .argument('[paths...]', 'files or folders (default: everything)')
    .option('--strict', 'exit 1 on warnings too')
    .action((paths: string[], { json, strict }: JsonOption & { strict?: boolean }, command: Command) =>
      withLibrary(command, async (library) => {
        const found = paths.length === 0 ? [await library.problems()] : [];
        for (const path of paths) found.push(await library.problems({ file: await fileArgument(library, path) }));
        const problems = [...new Map(found.flat().map((problem) => [lineOf(problem), problem])).values()];
        const errors = problems.filter(({ severity }) => severity === 'error').length;
        if ((strict ? problems.length : errors) > 0) process.exitCode = 1;
        if (json) return printJson({ problems: problems.map(problemJson) });
        printLines(problems.map(lineOf));
        if (process.stderr.isTTY) warn(`${counted(errors, 'error')}, ${counted(problems.length - errors, 'warning')}.`);
      }),
    );
}

function lineOf({ kind, severity, path, line, message }: Problem): string {
  return `${path}:${line}: ${severity}: ${message} [${kind}]`.replaceAll('\n', ' ');
}

function problemJson({ kind, severity, path, line, message }: Problem): object {
  return { kind, severity, path, line, message };
}
