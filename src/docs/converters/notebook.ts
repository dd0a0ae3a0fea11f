/** Jupyter notebooks, formats 3 and 4: prose and code cells, without outputs or pictures. */
import { decoded, type Fields, fieldsOf, listOf, stringOf } from './json-values';
import { type Converted, embedded, fenced, heading, Unreadable } from './markdown-writer';

const EMBEDDED_PICTURE = /!\[([^\]]{0,300})\]\((?:attachment|data):[^)]*\)/g;
const DATA_URL = /\bdata:[\w/+.-]{1,60};base64,[\w+/=]+/g;
/** A cell magic such as `%%bash` switches the cell's language. */
const CELL_MAGIC = /^%%(bash|sh|sql|html|javascript|js|ruby|perl|latex)\b/;

export function convertNotebook(bytes: Uint8Array): Converted {
  const notebook = fieldsOf(JSON.parse(decoded(bytes)));
  if (!Array.isArray(notebook.cells ?? notebook.worksheets)) throw new Unreadable('it is no notebook: it has no cells');
  const metadata = fieldsOf(notebook.metadata);
  const language = stringOf(fieldsOf(metadata.language_info).name ?? fieldsOf(metadata.kernelspec).language);
  const sheets = notebook.cells ? [notebook] : listOf(notebook.worksheets).map(fieldsOf);
  const cells = sheets.flatMap((sheet) => listOf(sheet.cells)).map(fieldsOf);
  return { title: stringOf(metadata.title), blocks: cells.map((cell) => blockOf(cell, language)) };
}

function blockOf(cell: Fields, notebookLanguage: string): string {
  const lines = [cell.source ?? cell.input].flat().map(stringOf);
  // Older tools store the lines without their ends.
  const source = lines.join(lines.some((line) => line.endsWith('\n')) ? '' : '\n');
  if (cell.cell_type === 'markdown') return embedded(source.replace(EMBEDDED_PICTURE, '$1').replace(DATA_URL, ''));
  if (cell.cell_type === 'heading') return heading(Math.max(Number(cell.level) || 1, 1), source);
  if (cell.cell_type !== 'code') return fenced('', source);
  const language = CELL_MAGIC.exec(source)?.[1] ?? (stringOf(cell.language) || notebookLanguage);
  return fenced(language.toLowerCase().replace(/[^\w+#-]/g, ''), source);
}
