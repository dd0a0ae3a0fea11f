/** Doc ids such as `ADR-0015`, which people also write `adr 15` and `ADR15`. */

const ID = /^([a-z]{2,12})[-_ #]{0,2}0*(\d{1,8})([a-z]?)$/i;

/** The one spelling by which ids are compared (`ADR-15`, `ADR-32a`), or undefined where the text is no id. */
export function idKey(text: string): string | undefined {
  const [, prefix, number, suffix = ''] = ID.exec(text.trim()) ?? [];
  return prefix === undefined ? undefined : `${prefix.toUpperCase()}-${number}${suffix.toLowerCase()}`;
}
