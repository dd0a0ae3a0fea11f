/** Prepares MDX for a Markdown parser, which knows neither its JavaScript nor that its indentation means nothing. */
import { indentOf } from './body';

const STATEMENT = /^(?:import|export)\s/;
/** A line that opens a template literal inside JSX, as in `` <Code text={` ``. */
const OPEN_LITERAL = /\{`[^`]*$/;
const FENCE = /^(?:`{3,}(?!.*`)|~{3,})/;
/** Strings and comments are matched too, so that the brackets inside them are skipped. */
const IN_CODE = /"[^"]{0,500}"|'[^']{0,500}'|\/\/.*|[`()[\]{}]/g;
const IN_LITERAL = /\\.|`/g;

/** The lines without indentation, and with those of JavaScript left empty; and the ranges of the latter. */
export function asMarkdown(lines: readonly string[]): { lines: string[]; code: [start: number, end: number][] } {
  const result = [...lines];
  const code: [number, number][] = [];
  let fence: { mark: string; indent: number } | undefined;
  /** Once code has been left open to the end of the file, searching again would take quadratic time. */
  let isUnbalanced = false;
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? '';
    const isStatement = !fence && STATEMENT.test(line) && !lines[at - 1]?.trim();
    const literal =
      !fence && !isStatement && /^\s*[<\w{]/.test(line) && line.includes('{`') && OPEN_LITERAL.exec(line.slice(-200));
    if (isStatement || (literal && /[=>]$|^\s*$/.test(line.slice(0, -literal[0].length)))) {
      const balanced: number | undefined = isUnbalanced ? undefined : codeEnd(lines, at, isStatement);
      isUnbalanced = balanced === undefined;
      const end = balanced ?? paragraphEnd(lines, at);
      result.fill('', at, end);
      code.push([at, end]);
      at = end - 1;
      continue;
    }
    const text = (result[at] = line.slice(Math.min(indentOf(line), fence?.indent ?? Infinity)));
    const mark = FENCE.exec(text.slice(0, 200))?.[0];
    if (mark && !fence) fence = { mark, indent: indentOf(line) };
    else if (fence && mark?.startsWith(fence.mark) && mark === text.trim()) fence = undefined;
  }
  return { lines: result, code };
}

function paragraphEnd(lines: readonly string[], start: number): number {
  let end = start;
  while (lines[end]?.trim()) end++;
  return end;
}

/** The line after the code, once its brackets and template literals are closed. Statements run on to an empty line. */
function codeEnd(lines: readonly string[], start: number, isStatement: boolean): number | undefined {
  let depth = 0;
  let inLiteral = false;
  for (let at = start; at < lines.length; at++) {
    for (let column = 0; ;) {
      const pattern: RegExp = inLiteral ? IN_LITERAL : IN_CODE;
      pattern.lastIndex = column;
      const token = pattern.exec(lines[at] ?? '')?.[0];
      if (token === undefined) break;
      column = pattern.lastIndex;
      if (token === '`') inLiteral = !inLiteral;
      else if ('([{'.includes(token)) depth++;
      else if (')]}'.includes(token)) depth--;
    }
    if (depth <= 0 && !inLiteral && !(isStatement && lines[at + 1]?.trim())) return at + 1;
  }
  return undefined;
}
