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

export const STOP_WORDS: ReadonlySet<string> = new Set(Object.values(GROUPS).flatMap((group) => group.split(' ')));

export function isStopWord(word: string): boolean {
  return STOP_WORDS.has(word);
}

/** Words that are common in questions on any subject. They are rare in docs, so their IDF overrates them. */
const VAGUE_GROUPS = {
  wishes: 'want wants need needs like try trying tried able possible way ways best better good right',
  verbs: 'get gets getting got use uses using used make take let go going keep keeps give happen happens work works',
  talk: 'know see seem seems think look looking tell show help explain mean means example',
  things: 'one thing things something anything someone anyone somehow',
  amounts: 'all only much many more most other another same',
  adverbs: 'still even currently already actually exactly quickly easily here now instead',
  relations: 'out up down over across through without within while after before between',
};

const VAGUE_WORDS = new Set(Object.values(VAGUE_GROUPS).flatMap((group) => group.split(' ')));

export function isVague(word: string): boolean {
  return VAGUE_WORDS.has(word);
}
