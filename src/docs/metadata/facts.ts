/** Status, date, severity and supersession as a doc's text states them: in a section, a bullet, a table or a bold line. */
import { findDate, type FoundDate } from './dates';
import type { Section, Status } from '../doc';
import { statusOf, type Supersession, supersessionIn } from './status';
import { head } from '../text';

export interface Facts extends Supersession {
  readonly status?: Status;
  readonly date?: FoundDate & { readonly line: number };
  readonly severity?: string;
}

interface Statement {
  readonly label: string;
  readonly value: string;
  readonly line: number;
}

/** Labelled lines count only this near the top. Further down, `status` is more likely a field of some API. */
const HEAD_LINES = 40;
/** How much of a Status or Changelog section is read. */
const SECTION_LINES = 12;
const MAX_LINE_LENGTH = 600;

const LABELS =
  'status|state|date|created(?: on| at)?|severity|super[sc]e+des|super[sc]e+ded[ -]by|replaces|replaced[ -]by';
const DECORATION = String.raw`[\s*_>:|+-]{0,12}`;
/** `- **Status:** x`, `| Status | x |`, `:status: x` and so on. */
const LABELLED = new RegExp(String.raw`^${DECORATION}(?:decision )?(${LABELS})[\s*_]{0,40}[:|]${DECORATION}(.*)$`, 'i');
const HAS_LABEL = new RegExp(LABELS, 'i');
const HEADING = /^[\d. ]*(?:decision |current )?(status|date|severity|change ?log)\b[: ]*(.*)$/i;
const NOTICE = /^[\s*_>![\]\w:]{0,20}?(?:this \w+ (?:is|was|has been) |\b)super[sc]e+ded[ -]by\b/i;

/** Status and Date sections count only in a decision. In other docs they describe the subject, not the doc. */
export function factsOf(prose: readonly string[], sections: readonly Section[], isDecision: boolean): Facts {
  const first = (sections[0]?.line ?? 1) - 1;
  const secondHeading = sections.filter(({ level }) => level > 0)[1]?.line ?? Infinity;
  const headEnd = Math.min(first + HEAD_LINES, isDecision ? Infinity : secondHeading - 1);
  const top = prose.slice(first, headEnd).map((line) => head(line, MAX_LINE_LENGTH));
  const statements = [
    ...sectionStatements(prose, sections).filter(({ label }) => isDecision || label === 'severity'),
    ...top.flatMap((text, offset) => labelled(text, top[offset + 2], first + offset + 1)),
  ];
  const under = (labels: RegExp): Statement[] => statements.filter(({ label }) => labels.test(label));

  const wordings = under(/^stat/).map(({ value }) => value);
  const supersession = supersessionIn([
    ...wordings,
    ...under(/^(super|replace)/).map(({ label, value }) => `${label} ${value}`),
    ...top.filter((line) => NOTICE.test(line)),
  ]);
  const stated = wordings.map((wording) => statusOf(wording.replace(/\]\([^)]*\)/g, ''))).find(Boolean);
  const dates = [...under(/^(date|created)/), ...under(/^status/), ...under(/^change/)].flatMap(({ value, line }) => {
    const found = findDate(value);
    return found ? [{ ...found, line }] : [];
  });
  return {
    ...supersession,
    status: supersession.superseded ? 'superseded' : stated,
    date: dates[0],
    severity: under(/^severity/).map(({ value }) => /[\p{L}\d]+(?:[- ]\d)?/u.exec(value)?.[0])[0],
  };
}

/** `below` is the line two further down: if `text` is a table's header row of labels, that row holds the values. */
function labelled(text: string, below: string | undefined, line: number): Statement[] {
  if (!HAS_LABEL.test(text)) return [];
  const cells = text.split('|');
  if (cells.length > 4 && below?.split('|').length === cells.length) {
    const values = below.split('|');
    const columns = cells.flatMap((cell, at) => labelled(`${cell.trim()}: ${values[at]}`, undefined, line + 2));
    // A table with only one known label, such as Status, lists other things rather than describing this doc.
    if (columns.length > 1) return columns;
  }
  const [, label, value] = LABELLED.exec(text) ?? [];
  if (!label || !value) return [];
  return [
    { label: label.toLowerCase(), value: text.trimStart().startsWith('|') ? (value.split('|')[0] ?? '') : value, line },
  ];
}

function sectionStatements(prose: readonly string[], sections: readonly Section[]): Statement[] {
  const seen = new Set<string>();
  return sections.flatMap(({ heading, line, endLine }) => {
    const [, name, rest = ''] = HEADING.exec(heading) ?? [];
    const label = name?.toLowerCase();
    // `Status: Accepted` is a statement; `Status quo` and `Status codes` are not.
    if (!label || seen.has(label) || (rest && !heading.includes(':'))) return [];
    seen.add(label);
    const lines = prose.slice(line, Math.min(endLine, line + SECTION_LINES)).map((text) => head(text, MAX_LINE_LENGTH));
    // A sentence may wrap between `Superseded by` and its link.
    const values = lines.map((text, at) =>
      /\b(by|super[sc]edes):?\s*$/i.test(text) ? `${text} ${lines[at + 1] || (lines[at + 2] ?? '')}` : text,
    );
    return [rest, ...values].flatMap((value, offset) => (value.trim() ? [{ label, value, line: line + offset }] : []));
  });
}
