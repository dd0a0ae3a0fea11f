/** Decides which queries are also searched by meaning. Whatever asks for exact text goes by words alone. */
import { isStopWord } from '../analysis/stop-words';
import { termOf, tokensOf, wordsOf } from '../analysis/tokenizer';
import type { InvertedIndex } from '../index/inverted-index';
import { parseQuery } from '../query/parser';
import { isEnglish } from './language';

/** Such as `max_retries`, `ray.init`, `E1234`, `getActor` and `ECONNRESET`. */
const IDENTIFIER = /\w[_.]\w|\d|[a-z][A-Z]|^[A-Z]{4,}$/;
/** A short number in a question is an amount, not a code to look up. */
const QUANTITY = /^\d{1,4}$/;
/** An identifier that more docs have is the name of a product, not of one thing to look up. */
const MAX_IDENTIFIER_DOCS = 10;
/** While someone types, fewer words are the start of a name. */
const MIN_TYPED_WORDS = 3;
/** The model reads no further. */
const MAX_LENGTH = 1000;

export interface Question {
  /** What is embedded. */
  readonly text: string;
  /** The docs that have a rare identifier of the query. */
  readonly exact: ReadonlySet<string>;
}

/** Undefined for a query with a phrase or an operator, of identifiers alone, of one known word, or not in English. */
export function questionOf(index: InvertedIndex, query: string, isTyping: boolean): Question | undefined {
  const parsed = parseQuery(query);
  const clauses = 'clauses' in parsed ? parsed.clauses.filter(({ kind }) => kind !== 'fact') : [];
  const words = clauses.flatMap((clause) => (clause.kind === 'word' && !clause.field ? clause.text : []));
  if (words.length < clauses.length || (isTyping && words.length < MIN_TYPED_WORDS)) return undefined;

  const text = words.join(' ').slice(0, MAX_LENGTH);
  const tokens = tokensOf(text);
  const findTerm = (token: string): number | undefined =>
    index.vocabulary.findTerm(termOf(wordsOf(token).parts.join('')));
  if (tokens.every((token) => IDENTIFIER.test(token) || isStopWord(token.toLowerCase()))) return undefined;
  if (words.length === 1 && (tokens.length > 1 || findTerm(tokens[0]!) !== undefined)) return undefined;
  if (!isEnglish(text)) return undefined;

  const exact = new Set<string>();
  for (const term of tokens.filter((token) => IDENTIFIER.test(token) && !QUANTITY.test(token)).map(findTerm)) {
    if (term === undefined || index.vocabulary.docCounts.get(term) > MAX_IDENTIFIER_DOCS) continue;
    index.eachDocWith(term, (doc) => exact.add(index.pathOf(doc)));
  }
  return { text, exact };
}
