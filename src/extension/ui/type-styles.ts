/** How the types of docs are named, drawn and ordered wherever the editor shows them. */

interface TypeStyle {
  readonly name: string;
  readonly group: string;
  /** A theme icon. */
  readonly icon: string;
}

/** In the order of the views: the most binding type comes first. */
const STYLES = new Map<string, TypeStyle>([
  ['compliance', { name: 'Compliance', group: 'Compliance', icon: 'shield' }],
  ['adr', { name: 'Decision', group: 'Decisions', icon: 'law' }],
  ['runbook', { name: 'Runbook', group: 'Runbooks', icon: 'checklist' }],
  ['api', { name: 'API', group: 'API', icon: 'plug' }],
  ['guide', { name: 'Guide', group: 'Guides', icon: 'book' }],
  ['rule', { name: 'Agent rule', group: 'Agent Rules', icon: 'hubot' }],
  ['doc', { name: 'Doc', group: 'Other Docs', icon: 'file' }],
]);
const ORDER = [...STYLES.keys()];

export function styleOf(type: string): TypeStyle {
  const name = type.charAt(0).toUpperCase() + type.slice(1);
  return STYLES.get(type) ?? { name, group: name, icon: 'tag' };
}

/** A team's own types, from the config, sort just before "Other Docs". */
export function compareTypes(a: string, b: string): number {
  const rank = (type: string): number => (STYLES.has(type) ? ORDER.indexOf(type) : ORDER.indexOf('doc') - 0.5);
  return rank(a) - rank(b) || a.localeCompare(b);
}

/** Joins the non-empty parts into one line. */
export function joined(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' · ');
}
