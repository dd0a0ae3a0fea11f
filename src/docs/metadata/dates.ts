/** Dates in the usual spellings. */

/** `YYYY-MM-DD`; or the text of a date whose day and month could be either way round. */
export type FoundDate = { readonly date: string } | { readonly ambiguous: string };

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const YEAR = String.raw`(?<year>(?:19|20)\d\d)`;
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th|\.)?`;
const MONTH_NAME = String.raw`(?<name>${MONTHS.join('|')})[a-z]{0,6}\.?`;
const GAP = '[ ,/-]{1,3}';

const SPELLINGS = [
  String.raw`${YEAR}[-/._年년] ?(?<month>\d\d?)[-/._月월] ?(?<day>\d\d?)`,
  String.raw`${YEAR}(?<month>\d\d)(?<day>\d\d)`,
  `${DAY}${GAP}(?:of )?${MONTH_NAME}${GAP}${YEAR}`,
  `${MONTH_NAME}${GAP}${DAY}${GAP}${YEAR}`,
  `${YEAR}${GAP}${MONTH_NAME}${GAP}${DAY}`,
  String.raw`(?<first>\d\d?)[-/.](?<second>\d\d?)[-/.]${YEAR}`,
].map((spelling) => new RegExp(String.raw`(?<!\d)${spelling}(?!\d)`, 'i'));

/** The first date in a short text. */
export function findDate(text: string): FoundDate | undefined {
  if (!/\d{4}/.test(text)) return undefined;
  const [match] = SPELLINGS.flatMap((spelling) => [spelling.exec(text)].filter((found) => found !== null)).sort(
    (a, b) => a.index - b.index,
  );
  if (!match?.groups) return undefined;
  const { year, month, name, day, first, second } = match.groups;
  const candidates =
    first === undefined
      ? [calendarDate(year, name ? MONTHS.indexOf(name.toLowerCase()) + 1 : month, day)]
      : [calendarDate(year, first, second), calendarDate(year, second, first)];
  const [date, other] = new Set(candidates.filter((candidate) => candidate !== undefined));
  if (other) return { ambiguous: match[0] };
  return date ? { date } : undefined;
}

function calendarDate(year?: string, month?: string | number, day?: string): string | undefined {
  const date = new Date(Date.UTC(Number(year), Number(month) - 1, Number(day)));
  const exists = date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day);
  return exists ? date.toISOString().slice(0, 10) : undefined;
}
