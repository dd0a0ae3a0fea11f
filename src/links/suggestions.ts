/** Picks the inferred docs. A ranking always has a first place, so each doc must also show evidence of its own. */
import { termOf, tokensOf, wordsOf } from '../search/terms';
import { isChangelog, nameOf } from './paths';
import type { Link } from './link';
import { type Judgement, type Relevance, type RelevanceSources } from './relevance';
import { heaviest, type Vector } from './vectors';
import { READ_CHARACTERS } from './vocabulary';

/** A doc this far behind the best is some fifty times less likely to be the one. */
const MAX_GAP = 4;
/** Only so many are examined for each place in the answer. */
const EXAMINED_PER_PLACE = 3;
/** The terms that say what a file is about. */
const TOPIC_TERMS = 40;
/** A doc on the same topic has this share of their weight, in at least this many terms. */
const MIN_TOPIC_SHARE = 0.12;
const MIN_SHARED_TERMS = 3;
/** Less is asked of a doc whose title is mostly in the file, or that a file in the same folder cites. */
const MIN_BACKED_SHARE = 0.06;
const MIN_TITLE_SHARE = 0.5;
/** Files that are this alike (a cosine) do the same kind of work. */
const MIN_LIKENESS = 0.15;
/** Of a file that has next to no words yet, only the path can be judged. */
const MIN_TERMS = 5;
const MIN_PATH_LIKENESS = 0.5;
const MIN_PATH_SHARE = 0.5;
const WORDS_SHOWN = 3;

interface Overlap {
  /** The most telling first. */
  readonly terms: string[];
  share: number;
}

function overlapsOf(
  topic: Vector,
  candidates: readonly Relevance[],
  { index }: RelevanceSources,
): Map<string, Overlap> {
  const overlaps = new Map(candidates.map(({ doc }): [string, Overlap] => [doc.path, { terms: [], share: 0 }]));
  const total = [...topic.values()].reduce((sum, weight) => sum + weight, 0);
  for (const [term, weight] of topic) {
    for (const { path } of index.rank(new Map([[term, 1]]), overlaps.size, (doc) => overlaps.has(doc))) {
      const overlap = overlaps.get(path) as Overlap;
      overlap.terms.push(term);
      overlap.share += weight / total;
    }
  }
  return overlaps;
}

/** For each term, a word or identifier as the file has it. */
function spellingsIn(text: string): Map<string, string> {
  const spellings = new Map<string, string>();
  for (const token of new Set(tokensOf(text))) {
    const { parts, wholes } = wordsOf(token);
    for (const part of parts) if (!spellings.has(termOf(part))) spellings.set(termOf(part), part);
    for (const whole of wholes)
      if (!spellings.has(termOf(whole))) spellings.set(termOf(whole), token.length > 40 ? whole : token);
  }
  return spellings;
}

export function suggest(
  file: string,
  text: string,
  { ranking, topic, path }: Judgement,
  { count, taken }: { readonly count: number; readonly taken: ReadonlySet<string> },
  sources: RelevanceSources,
): Link[] {
  const floor = (ranking.find(({ doc }) => !taken.has(doc.path))?.score ?? 0) - MAX_GAP;
  const candidates = ranking
    .filter(({ doc, score }) => score >= floor && !taken.has(doc.path) && !isChangelog(doc.path))
    .slice(0, count * EXAMINED_PER_PLACE);
  const isBlank = topic.size < MIN_TERMS;
  const overlaps = overlapsOf(heaviest(isBlank ? path : topic, TOPIC_TERMS), candidates, sources);
  let spellings: Map<string, string> | undefined;

  function sharedWords({ terms }: Overlap): string {
    spellings ??= spellingsIn(`${text.slice(0, READ_CHARACTERS)} ${file}`);
    const words: string[] = [];
    for (const word of terms.map((term) => spellings?.get(term) ?? term)) {
      const overlapsAnother = words.some((other) =>
        [other.toLowerCase().includes(word.toLowerCase()), word.toLowerCase().includes(other.toLowerCase())].includes(
          true,
        ),
      );
      if (!overlapsAnother && words.length < WORDS_SHOWN) words.push(word);
    }
    return `Shares the word${words.length > 1 ? 's' : ''} ${words.join(', ')}`;
  }

  function reasonFor({ doc, title, votes }: Relevance): string | undefined {
    const overlap = overlaps.get(doc.path) as Overlap;
    const [sibling, ...others] = votes?.siblings ?? [];
    const byFolder =
      sibling &&
      `Cited by ${nameOf(sibling)}${others.length > 0 ? ` and ${others.length} more` : ''} in the same folder`;
    const byLikeness = votes && `Cited by ${votes.nearest.file}, which is much like this file`;
    if (isBlank) {
      if (byFolder) return byFolder;
      if (votes && votes.nearest.path >= MIN_PATH_LIKENESS)
        return `Cited by ${votes.nearest.file}, which has a similar path`;
      return title > 0 && overlap.share >= MIN_PATH_SHARE ? sharedWords(overlap) : undefined;
    }
    if (votes && votes.nearest.content >= MIN_LIKENESS) return byFolder ?? byLikeness;
    if (byFolder && (overlap.share >= MIN_BACKED_SHARE || (votes?.nearest.path ?? 0) >= 0.3)) return byFolder;
    const isOnTopic = overlap.share >= MIN_TOPIC_SHARE && overlap.terms.length >= MIN_SHARED_TERMS;
    return isOnTopic || (title >= MIN_TITLE_SHARE && overlap.share >= MIN_BACKED_SHARE)
      ? sharedWords(overlap)
      : undefined;
  }

  return candidates
    .flatMap((candidate): Link[] => {
      const why = reasonFor(candidate);
      return why === undefined ? [] : [{ doc: candidate.doc, basis: 'inferred', why, citedAt: [] }];
    })
    .slice(0, count);
}
