/** Query expansion: maps each word of a query to the index's terms, with completions and spelling corrections. */
import type { Concept } from '../rank/bm25';
import { phraseOf } from './phrase';
import { completions, correctionOf, similarWords } from './spelling';
import { isStopWord, isVague } from '../analysis/stop-words';
import type { Clause, TextClause } from './parser';
import { isUnspaced, termOf, tokensOf, wordsOf } from '../analysis/tokenizer';
import type { Vocabulary } from '../index/vocabulary';

const WEIGHTS = {
  /** See `isVague`. */
  vague: 0.4,
  /** A correction may be the wrong word. */
  corrected: 0.7,
  /** A whole identifier, whose parts are scored as well. */
  whole: 0.6,
};
/**
 * Each correction reads the whole vocabulary, and a text with more unknown words is more likely in another language.
 */
const MAX_CORRECTIONS = 8;

export interface Correction {
  readonly from: string;
  readonly to: string;
}

export interface Word extends Concept {
  readonly isStop: boolean;
}

/** A doc has the token if it has all of its `parts`, or the `whole`. */
export interface Token {
  /** In order. A part that no doc has has an empty list of terms. */
  readonly parts: readonly Word[];
  readonly whole?: Word;
  /** Adjacent parts joined, such as `read_csv` in `data.read_csv`. Includes the whole. */
  readonly groups: readonly Word[];
}

/** The words that count in ranking: all but the stop words, unless there are no others. */
export function contentWords(tokens: readonly Token[]): Word[] {
  const words = tokens.flatMap(({ parts, groups }) => [...parts, ...groups]);
  return words.every(({ isStop }) => isStop) ? words : words.filter(({ isStop }) => !isStop);
}

export class QueryExpansion {
  private readonly corrected = new Map<string, string | undefined>();
  private readonly tokens = new Map<TextClause, Token[]>();
  /** The clauses that a doc should match, in order: all but those under a `NOT`. */
  private readonly wanted: TextClause[] = [];

  /** `isTyping`: the last word is still being typed. */
  constructor(
    private readonly vocabulary: Vocabulary,
    query: Clause,
    isTyping: boolean,
  ) {
    const clauses = textClausesOf(query, true);
    for (const [position, { clause, isWanted }] of clauses.entries()) {
      const isFragment = isTyping && isWanted && clause.kind === 'word' && position === clauses.length - 1;
      const written = tokensOf(clause.text);
      const kindOf = (at: number): TextClause['kind'] => {
        if (clause.kind === 'prefix' || isFragment) return at === written.length - 1 ? 'prefix' : 'word';
        return clause.kind;
      };
      const mayCorrect = isWanted && clause.kind === 'word';
      this.tokens.set(
        clause,
        written.map((token, at) => this.expand(token, kindOf(at), mayCorrect)),
      );
      if (isWanted) this.wanted.push(clause);
    }
  }

  get corrections(): Correction[] {
    return [...this.corrected].flatMap(([from, to]) => (to === undefined ? [] : [{ from, to }]));
  }

  get wantedText(): string {
    return this.wanted.map(({ text }) => text).join(' ');
  }

  get phrases(): string[][] {
    const phrases = this.wanted.filter(({ kind }) => kind === 'phrase').map(({ text }) => phraseOf(text));
    return phrases.filter((phrase) => phrase.length > 0);
  }

  get wantedTokens(): Token[] {
    return this.wanted.flatMap((clause) => this.tokensOf(clause));
  }

  tokensOf(clause: TextClause): readonly Token[] {
    return this.tokens.get(clause) ?? [];
  }

  private expand(token: string, kind: TextClause['kind'], mayCorrect: boolean): Token {
    const { parts, wholes } = wordsOf(token);
    if (isUnspaced(token)) return this.expandUnspaced(parts, wholes, kind === 'phrase');
    const groups = wholes.map((word) => this.exact(word, WEIGHTS.whole));
    const joined = parts.join('');
    const isUnknown = (): boolean => this.exact(joined).terms.length === 0;

    const words = parts.map((part, at) => {
      const isLast = at === parts.length - 1;
      const word = kind === 'fuzzy' || (kind === 'prefix' && isLast) ? this.widened(part, kind) : this.exact(part);
      return word.terms.length === 0 && mayCorrect && !word.isStop && isUnknown() ? this.correct(part) : word;
    });
    if (parts.length < 2) return { parts: words, groups };
    const whole =
      kind === 'prefix' || kind === 'fuzzy' ? this.widened(joined, kind) : this.exact(joined, WEIGHTS.whole);
    return { parts: words, whole, groups: [whole, ...groups.filter((_, at) => wholes[at] !== joined)] };
  }

  /** Pairs of characters carry the meaning. A single character is used only where no doc has a pair around it. */
  private expandUnspaced(characters: readonly string[], pairs: readonly string[], isPhrase: boolean): Token {
    const singles = characters.map((character) => this.exact(character));
    const parts = pairs.map((pair) => this.exact(pair));
    const isAlone = (at: number): boolean => !parts[at - 1]?.terms.length && !parts[at]?.terms.length;
    // A phrase may run over a line break, and pairs are not indexed across one.
    if (pairs.length === 0 || isPhrase) return { parts: singles, groups: parts };
    return { parts, groups: singles.filter((_, at) => isAlone(at)) };
  }

  private exact(word: string, weight = isVague(word) ? WEIGHTS.vague : 1): Word {
    const term = this.vocabulary.findTerm(termOf(word));
    return { terms: term === undefined ? [] : [term], weight, isStop: isStopWord(word) };
  }

  private widened(word: string, kind: 'prefix' | 'fuzzy'): Word {
    const words = (kind === 'prefix' ? completions : similarWords)(this.vocabulary, word);
    const terms = new Set([...this.exact(word).terms, ...words.map((id) => this.vocabulary.terms.get(id))]);
    return { terms: [...terms], weight: 1, isStop: false };
  }

  private correct(word: string): Word {
    if (!this.corrected.has(word) && this.corrected.size < MAX_CORRECTIONS && !isVague(word)) {
      const nearest = correctionOf(this.vocabulary, word);
      this.corrected.set(word, nearest);
    }
    return this.exact(this.corrected.get(word) ?? word, WEIGHTS.corrected);
  }
}

function textClausesOf(clause: Clause, isWanted: boolean): { clause: TextClause; isWanted: boolean }[] {
  if ('text' in clause) return [{ clause, isWanted }];
  if ('clauses' in clause) return clause.clauses.flatMap((inner) => textClausesOf(inner, isWanted));
  return clause.kind === 'not' ? textClausesOf(clause.clause, !isWanted) : [];
}
