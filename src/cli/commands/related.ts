import type { Command } from 'commander';
import { Refusal } from '../../docs/refusal';
import type { RelatedAnswer } from '../../library/links/api';
import { fileArgument, withLibrary } from '../open-library';
import { type JsonOption, readingCommand, wholeNumber } from '../options';
import { briefJson, printJson, printLines, titleLine } from '../output';

const DEFAULT_LIMIT = 10;

interface Options extends JsonOption {
  readonly limit: number;
  readonly changed?: string | true;
}

export function relatedCommand(): Command {
  return readingCommand('related', 'show the docs that govern files')
    .argument('[files...]', 'code files, which need not exist yet')
    .option('--changed [base]', 'the files changed in the working tree, or since the branch left BASE')
    .option('--limit <n>', 'the most docs for each file', wholeNumber, DEFAULT_LIMIT)
    .action(async (given: string[], { json, limit, changed }: Options, command: Command) => {
      if (given.length === 0 && !changed)
        throw new Refusal('usage', 'No file was named. Run: whydocs related FILE, or: whydocs related --changed');
      await withLibrary(command, async (library) => {
        const files = await Promise.all(given.map((file) => fileArgument(library, file)));
        if (changed) files.push(...(await library.changedFiles(changed === true ? undefined : changed)));
        const answers: RelatedAnswer[] = [];
        for (const file of files) answers.push(await library.related({ file, limit }));
        if (json) printJson({ files: answers.map(answerJson) });
        else printLines(answers.flatMap(answerLines));
      });
    });
}

function answerJson({ file, docs }: RelatedAnswer): object {
  return { file, docs: docs.map(({ doc, basis, why, citedAt }) => ({ ...briefJson(doc), basis, why, citedAt })) };
}

function answerLines({ file, docs }: RelatedAnswer): string[] {
  const lines = docs.flatMap(({ doc, why, section }) => [
    `  ${doc.path}${section ? `:${section.line}` : ''}  ${titleLine(doc)}`,
    `      ${why}`,
  ]);
  return [file, ...(lines.length > 0 ? lines : ['  No doc governs this file.'])];
}
