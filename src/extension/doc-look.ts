/** How the types of docs are named, drawn and ordered wherever the editor shows them. */

interface Look {
  readonly name: string;
  readonly group: string;
  /** A theme icon. */
  readonly icon: string;
}

/** In the order of the views: what can get you into trouble comes first. */
const LOOKS = new Map<string, Look>([
  ['compliance', { name: 'Compliance', group: 'Compliance', icon: 'shield' }],
  ['adr', { name: 'Decision', group: 'Decisions', icon: 'law' }],
  ['runbook', { name: 'Runbook', group: 'Runbooks', icon: 'checklist' }],
  ['api', { name: 'API', group: 'API', icon: 'plug' }],
  ['guide', { name: 'Guide', group: 'Guides', icon: 'book' }],
  ['rule', { name: 'Agent rule', group: 'Agent Rules', icon: 'hubot' }],
  ['doc', { name: 'Doc', group: 'Other Docs', icon: 'file' }],
]);
const ORDER = [...LOOKS.keys()];

export function lookOf(type: string): Look {
  const name = type.charAt(0).toUpperCase() + type.slice(1);
  return LOOKS.get(type) ?? { name, group: name, icon: 'tag' };
}

/** Types from the config stand just before the other docs. */
export function compareTypes(a: string, b: string): number {
  const rank = (type: string): number => (LOOKS.has(type) ? ORDER.indexOf(type) : ORDER.indexOf('doc') - 0.5);
  return rank(a) - rank(b) || a.localeCompare(b);
}

/** The parts that are there, on one line. */
export function joined(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' · ');
}
