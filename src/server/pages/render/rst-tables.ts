/** reStructuredText's two kinds of drawn table, cut into cells. */

export interface Cell {
  readonly lines: readonly string[];
  readonly span: number;
}

export interface Table {
  readonly rows: readonly (readonly Cell[])[];
  readonly headerRows: number;
}

export const GRID_BORDER = /^\+[-=][-=+]*\+$/;
export const SIMPLE_BORDER = /^=+(?: +=+)+$/;

/** Undefined where cells span rows, or the borders do not line up. */
export function gridTable(lines: readonly string[]): Table | undefined {
  const borders = lines.filter((line) => GRID_BORDER.test(line));
  const corners = [...new Set(borders.flatMap((line) => [...line.matchAll(/\+/g)].map(({ index }) => index)))];
  corners.sort((a, b) => a - b);
  const rows: Cell[][] = [];
  let headerRows = 0;
  let row: string[] = [];
  for (const line of lines.slice(1)) {
    if (line.length !== lines[0]?.length || (!GRID_BORDER.test(line) && /\+[-=]{2,}\+/.test(line))) return undefined;
    if (!GRID_BORDER.test(line)) {
      row.push(line);
      continue;
    }
    const walls = corners.filter((column) => row.every((text) => text[column] === '|'));
    rows.push(
      walls.slice(1).map((end, at) => {
        const start = walls[at] ?? 0;
        return {
          lines: row.map((text) => text.slice(start + 1, end)),
          span: corners.indexOf(end) - corners.indexOf(start),
        };
      }),
    );
    if (line.includes('=')) headerRows = rows.length;
    row = [];
  }
  return row.length === 0 ? { rows, headerRows } : undefined;
}

export function simpleTable([border = '', ...lines]: readonly string[]): Table {
  const starts = [...border.matchAll(/=+/g)].map(({ index }) => index);
  const rows: { lines: string[]; span: number }[][] = [];
  let headerRows = 0;
  lines.forEach((line, at) => {
    if (SIMPLE_BORDER.test(line) && at < lines.length - 1) headerRows = rows.length;
    if (SIMPLE_BORDER.test(line) || /^-[- ]*$/.test(line)) return;
    const texts = starts.map((start, column) => line.slice(start, starts[column + 1]));
    // A row whose first column is empty continues the one above.
    if (texts[0]?.trim() || rows.length === headerRows) rows.push(texts.map(() => ({ lines: [], span: 1 })));
    rows.at(-1)?.forEach((cell, column) => cell.lines.push(texts[column] ?? ''));
  });
  return { rows, headerRows };
}
