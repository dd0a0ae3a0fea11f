/** Docs are untrusted, and most parts of the editor read some markup in what they are given. These keep text as text. */

/** For a hover or tooltip. Escaping all punctuation also stops bare addresses from becoming links. */
export function escapeMarkdown(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replace(/\s+/g, ' ');
}

/** For quick picks and code lenses, where `$(name)` is an icon. */
export function withoutIcons(text: string): string {
  return text.replace(/\$\((?=[\w~-]+\))/g, '\\$&');
}

/** For notifications and prompts, where `[text](command:name)` is a working link. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', '] (');
}
