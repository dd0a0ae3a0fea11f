import type { Command } from 'commander';
import { counted } from '../../../docs/text';
import type { LinkResult } from '../../../library/linking-api';
import { withLibrary } from '../../open-library';
import { type JsonOption, readingCommand } from '../../options';
import { print, printJson, warn } from '../../output';

const DOC = 'a path, an id such as ADR-15, or a file name';

function report(result: LinkResult, json: boolean | undefined, lines: readonly string[]): void {
  const { path, written, notice } = result;
  if (json) printJson({ path, written: written.map((file) => file.path), notice });
  else print(...lines);
  if (notice && written.length > 0) warn(notice);
}

export function linkCommand(): Command {
  return readingCommand('link', 'declare the code that a doc governs')
    .argument('<doc>', DOC)
    .argument('<globs...>', 'files, folders or quoted globs')
    .action((doc: string, globs: string[], { json }: JsonOption, command: Command) =>
      withLibrary(command, async (library) => {
        const result = await library.link({ doc, globs });
        const [written] = result.written;
        const what = `${result.globs.join(', ')} (${counted(result.files, 'file')})`;
        const where = written?.path === result.path ? '' : `, in ${written?.path}`;
        report(result, json, [
          written ? `Linked ${result.path} to ${what}${where}.` : `${result.path} is already linked to ${what}.`,
        ]);
      }),
    );
}

export function unlinkCommand(): Command {
  return readingCommand('unlink', 'take a glob out of a doc, or record that a guess or a mention is wrong')
    .argument('<doc>', DOC)
    .argument('<globs...>', "the doc's own globs, or the code that it is not about")
    .action((doc: string, given: string[], { json }: JsonOption, command: Command) =>
      withLibrary(command, async (library) => {
        const result = await library.unlink({ doc, globs: given });
        const { path, globs, dismissed, files, written } = result;
        const where = written.length > 0 ? `Recorded in ${written.at(-1)?.path}` : 'It is already recorded';
        report(result, json, [
          ...(globs.length > 0 ? [`Unlinked ${globs.join(', ')} from ${path}.`] : []),
          ...(dismissed.length > 0
            ? [`${where} that ${path} is not about ${dismissed.join(', ')} (${counted(files, 'file')}).`]
            : []),
        ]);
      }),
    );
}
