// An ESLint rule that refuses import cycles, through type-only and dynamic imports too.
// It scans each file's imports once, without parsing it, so it adds almost nothing to the time of a lint.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

/** By file. An editor keeps ESLint running, so an entry is valid only while the file's time stays the same. */
const scanned = new Map();

function resolve(from, specifier) {
  return specifier.startsWith('.') ? `${path.resolve(path.dirname(from), specifier)}.ts` : undefined;
}

function importsOf(file) {
  const time = fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (time === undefined) return [];
  if (scanned.get(file)?.time !== time) {
    const { importedFiles } = ts.preProcessFile(fs.readFileSync(file, 'utf8'));
    scanned.set(file, { time, imports: importedFiles.flatMap(({ fileName }) => resolve(file, fileName) ?? []) });
  }
  return scanned.get(file).imports;
}

/** A chain of imports from one file to another. `visited` holds the files that are already searched. */
function chainBetween(from, to, visited) {
  if (from === to) return [to];
  if (visited.has(from)) return undefined;
  visited.add(from);
  for (const next of importsOf(from)) {
    const rest = chainBetween(next, to, visited);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

export const noImportCycles = {
  meta: {
    type: 'problem',
    messages: { cycle: 'Import cycle: {{chain}}. Move what these files share into a file of its own.' },
  },
  create({ filename, cwd, report }) {
    const visited = new Set();
    function check({ source }) {
      const target = typeof source?.value === 'string' && resolve(filename, source.value);
      const files = target && chainBetween(target, filename, visited);
      if (!files) return;
      const chain = [filename, ...files].map((file) => path.relative(cwd, file)).join(' -> ');
      report({ node: source, messageId: 'cycle', data: { chain } });
    }
    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check };
  },
};
