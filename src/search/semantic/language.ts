/** Tells English, which is all that the model knows, from other languages. */

/** Frequent words of English that are rare in other languages. */
const ENGLISH_WORDS = new Set(
  (
    'the of and to is for with that this are be you it not by from we or can when how what why which your our if at ' +
    'must should may never each all after before use uses does has have'
  ).split(' '),
);
/** They make up about a third of English prose. Tables and lists have fewer. */
const MIN_ENGLISH_SHARE = 0.08;
/** English with fewer words than this, such as keywords or a list, may have none of them. */
const MIN_TELLING_WORDS = 25;
/** Names and loan words bring a few letters beyond ASCII. */
const MAX_OTHER_LETTER_SHARE = 0.1;

export function isEnglish(text: string): boolean {
  const words = text.toLowerCase().match(/\p{L}+/gu) ?? [];
  const letters = words.join('');
  const otherLetters = letters.replace(/[a-z]+/g, '').length;
  if (otherLetters > letters.length * MAX_OTHER_LETTER_SHARE) return false;
  if (words.length < MIN_TELLING_WORDS && otherLetters === 0) return true;
  return words.filter((word) => ENGLISH_WORDS.has(word)).length >= words.length * MIN_ENGLISH_SHARE;
}
