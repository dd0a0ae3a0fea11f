/** Which docs a query admits. Their order is decided in rank/. */
import type { Doc } from '../../docs/doc';
import { contentWords, type QueryExpansion, type Word } from './expansion';
import { factTest } from './facts';
import { findPhrase, phraseOf } from './phrase';
import { IN_BODY, IN_TITLE } from '../index/posting-value';
import type { InvertedIndex } from '../index/inverted-index';
import type { Clause, TextClause, TextField } from './parser';

/** `id` is the doc's number in the postings. */
export type Matcher = (id: number, doc: Doc) => boolean;

const FIELD_TESTS: Readonly<Record<TextField, (value: number) => boolean>> = {
  title: (value) => (value & IN_TITLE) !== 0,
  content: (value) => value >= IN_BODY,
};

const all =
  (matchers: readonly Matcher[]): Matcher =>
  (id, doc) =>
    matchers.every((matches) => matches(id, doc));
const any =
  (matchers: readonly Matcher[]): Matcher =>
  (id, doc) =>
    matchers.some((matches) => matches(id, doc));

/** A word outside quotes and fields, which a doc need not have. */
function isLoose(clause: Clause): clause is TextClause {
  return 'text' in clause && clause.kind !== 'phrase' && !clause.field;
}

/** Whether a doc must have a word of the query to match. `type:adr` and `NOT draft` need none. */
export function needsWord(clause: Clause, expansion: QueryExpansion): boolean {
  if ('text' in clause) return expansion.tokensOf(clause).length > 0;
  if (!('clauses' in clause)) return false;
  const needs = (inner: Clause): boolean => needsWord(inner, expansion);
  return clause.kind === 'or' ? clause.clauses.every(needs) : clause.clauses.some(needs);
}

export function matcherOf(
  query: Clause,
  invertedIndex: InvertedIndex,
  expansion: QueryExpansion,
  textOf: (path: string) => string | undefined,
): Matcher {
  function hasAny(words: readonly Word[], field?: TextField): Matcher {
    const isIn = field ? FIELD_TESTS[field] : (): boolean => true;
    const has = new Uint8Array(invertedIndex.docLimit);
    for (const term of new Set(words.flatMap(({ terms }) => terms))) {
      invertedIndex.eachDocWith(term, (id, value) => {
        if (isIn(value)) has[id] = 1;
      });
    }
    return (id) => has[id] === 1;
  }

  function hasText(clause: TextClause): Matcher {
    const { field } = clause;
    const tokens = expansion.tokensOf(clause).map(({ parts, whole }) => {
      const hasParts = all(parts.map((part) => hasAny([part], field)));
      return any([...(parts.length > 0 ? [hasParts] : []), ...(whole ? [hasAny([whole], field)] : [])]);
    });
    const phrase = clause.kind === 'phrase' ? phraseOf(clause.text) : [];
    if (clause.kind === 'phrase' && tokens.length === 0 && clause.text.trim()) {
      // Punctuation such as `"??"` is not indexed, so each candidate is read.
      return (_, doc) => (field === 'title' ? doc.title : textOf(doc.path))?.includes(clause.text.trim()) ?? false;
    }
    if (phrase.length === 0) return all(tokens);
    return all([...tokens, (id) => findPhrase(invertedIndex, id, phrase, field) !== undefined]);
  }

  function list(clauses: readonly Clause[]): Matcher {
    const required = clauses.filter((clause) => !isLoose(clause));
    const loose = contentWords(clauses.filter(isLoose).flatMap((clause) => expansion.tokensOf(clause)));
    const onlyRanks = loose.length === 0 || required.some((clause) => needsWord(clause, expansion));
    return all([...(onlyRanks ? [] : [hasAny(loose)]), ...required.map(compile)]);
  }

  function compile(clause: Clause): Matcher {
    if ('text' in clause) return hasText(clause);
    if (clause.kind === 'fact') {
      const test = factTest(clause.field, clause.value);
      return (_, doc) => test(doc);
    }
    if (clause.kind === 'not') {
      const matches = compile(clause.clause);
      return (id, doc) => !matches(id, doc);
    }
    if (clause.kind === 'list') return list(clause.clauses);
    return (clause.kind === 'and' ? all : any)(clause.clauses.map(compile));
  }

  return compile(query);
}
