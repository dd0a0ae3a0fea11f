/** English words that shape a sentence without naming its subject. They are indexed, but a question ignores them. */
const GROUPS = {
  articles: 'a an the this that these those some any each such',
  pronouns: 'i me my we us our you your he him his she her it its they them their there',
  questions: 'how what when where which who whom whose why whether',
  auxiliaries: 'am is are was were be been being do does did doing have has had having',
  modals: 'can cannot could may might must shall should will would',
  prepositions: 'about as at by for from in into of on onto to with',
  conjunctions: 'and or but if so than then because also not no',
  fillers: 'please just very really',
  /** What is left of a contraction on either side of its apostrophe. */
  contractions: 's t m d ll re ve don doesn didn isn aren wasn weren couldn shouldn wouldn hasn haven',
};

const STOP_WORDS = new Set(Object.values(GROUPS).flatMap((group) => group.split(' ')));

export function isStopWord(word: string): boolean {
  return STOP_WORDS.has(word);
}
