/** Which docs a query admits. Their order is decided in rank/. */
import type { Doc } from '../../docs/doc';
import { compileGlob } from '../../docs/glob';
import { contentWords, type QueryExpansion, type Word } from './expansion';
import { findPhrase, phraseOf } from './phrase';
import { IN_BODY, IN_TITLE } from '../index/posting-value';
import type { InvertedIndex } from '../index/inverted-index';
import type { Clause, FactField, TextClause, TextField } from './parser';
import { fold } from '../analysis/tokenizer';

/** `id` is the doc's number in the postings. */
export type Matcher = (id: number, doc: Doc) => boolean;

/**
 * A glob matches from any folder on, and includes everything below a match. Plain text matches anywhere in the path.
 */
function pathTest(value: string): (path: string) => boolean {
  const pattern = value.replaceAll('\\', '/').replace(/^\.\//, '');
  if (!/[*?{]/.test(pattern)) return (path) => `/${path}`.includes(pattern);
  const globs = [`**/${pattern}`, `**/${pattern}/**`].map(compileGlob);
  return (path) => globs.some((matches) => matches(path));
}

/** Each takes a folded value. */
const FACTS: Readonly<Record<FactField, (value: string) => Matcher>> = {
  tag: (value) => (_, doc) => doc.tags.some((tag) => fold(tag) === value.replace(/^#/, '')),
  type: (value) => (_, doc) => fold(doc.type) === value,
  status: (value) => (_, doc) => doc.status === value,
  category: (value) => (_, doc) => `${fold(doc.category)}/`.startsWith(value.replace(/\/?$/, '/')),
  path: (value) => {
    const matches = pathTest(value);
    return (_, doc) => matches(fold(doc.path));
  },
};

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

export function matcherOf(query: Clause, invertedIndex: InvertedIndex, expansion: QueryExpansion): Matcher {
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
    if (clause.kind === 'fact') return FACTS[clause.field](fold(clause.value));
    if (clause.kind === 'not') {
      const matches = compile(clause.clause);
      return (id, doc) => !matches(id, doc);
    }
    if (clause.kind === 'list') return list(clause.clauses);
    return (clause.kind === 'and' ? all : any)(clause.clauses.map(compile));
  }

  return compile(query);
}
