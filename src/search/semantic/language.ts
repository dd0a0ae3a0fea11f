/** Tells English, which is all that the model knows, from other languages. */

const setOf = (...lists: string[]): ReadonlySet<string> => new Set(lists.join(' ').split(' '));

/** Frequent words of English that are rare in other languages. */
const ENGLISH_WORDS = setOf(
  'the of and to is for with that this are be you it not by from we or can when how what why which your our if at',
  'must should may never each all after before use uses does has have',
);
/** The same for the languages that have few letters beyond ASCII. Others show by their letters. */
const OTHER_WORDS = setOf(
  ...Object.values({
    german: 'der die das und ist nicht mit von zu den ein eine einer wir ich wie wird werden auf im',
    dutch: 'het een van en niet voor zijn wordt hoe dat',
    french: 'le la les de des du et est un une pour que dans nous pas',
    spanish: 'el los las del una para por con se es como',
    portuguese: 'um uma da dos na em ao',
    italian: 'il di che della sono gli nel',
    indonesian: 'yang dan untuk dengan ini tidak dari',
  }),
);
/** Such words make up about a third of prose. Lists, tables and keywords may have none, and then count as English. */
const MIN_SHARE = 0.08;
/** Of letters beyond ASCII: English prose may have the first share, in names and quotes, and a list the second. */
const MAX_OTHER_LETTERS = { prose: 0.1, list: 0.01 };

export function isEnglish(text: string): boolean {
  const words = text.toLowerCase().match(/\p{L}+/gu) ?? [];
  const shareIn = (set: ReadonlySet<string>): number =>
    words.filter((word) => set.has(word)).length / (words.length || 1);
  const [english, other] = [shareIn(ENGLISH_WORDS), shareIn(OTHER_WORDS)];
  if (other >= MIN_SHARE && other > english) return false;
  const letters = words.join('');
  const allowed = MAX_OTHER_LETTERS[english >= MIN_SHARE ? 'prose' : 'list'];
  return letters.replace(/[a-z]+/g, '').length <= letters.length * allowed;
}
