/** The words that a file and a doc have in common, for a person to read. */
import { termOf, tokensOf, wordsOf } from '../search/terms';
import { append } from './grouping';
import type { RelevanceSources } from './relevance';
import type { Vector } from './vectors';

const WORDS_SHOWN = 3;
const LONGEST_SHOWN = 40;

/** For each of the terms, a word or identifier as the text first has it. */
function spellingsIn(text: string, terms: ReadonlySet<string>): Map<string, string> {
  const spellings = new Map<string, string>();
  for (const token of new Set(tokensOf(text.replaceAll('.', ' ')))) {
    const { parts, wholes } = wordsOf(token);
    for (const word of [...parts, ...wholes].filter(
      (each) => terms.has(termOf(each)) && !spellings.has(termOf(each)),
    )) {
      spellings.set(
        termOf(word),
        word === parts.join('') && parts.length > 1 && token.length <= LONGEST_SHOWN ? token : word,
      );
    }
    if (spellings.size === terms.size) break;
  }
  return spellings;
}

const letters = (word: string): string => word.toLowerCase().replace(/[-_]/g, '');
const repeats = (word: string, other: string): boolean =>
  letters(word).includes(letters(other)) || letters(other).includes(letters(word));

/** For each doc, the few of the text's weighted terms that add most to its score. */
export function sharedWords(
  text: string,
  terms: Vector,
  docs: readonly string[],
  index: RelevanceSources['index'],
): Map<string, string[]> {
  const shared = new Map<string, { term: string; score: number }[]>();
  for (const [term, weight] of docs.length > 0 ? terms : []) {
    const hits = index.rank(new Map([[term, weight]]), docs.length, (doc) => docs.includes(doc));
    for (const { path, score } of hits) append(shared, path, { term, score });
  }
  const spellings = spellingsIn(text, new Set([...shared.values()].flat().map(({ term }) => term)));
  return new Map(
    [...shared].map(([doc, hits]) => {
      const words = hits.sort((a, b) => b.score - a.score).flatMap(({ term }) => spellings.get(term) ?? []);
      const distinct = words.filter(
        (word, position) => !words.slice(0, position).some((other) => repeats(word, other)),
      );
      return [doc, distinct.slice(0, WORDS_SHOWN)];
    }),
  );
}
