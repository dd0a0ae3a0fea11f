/** Gives ranked docs their section, line and snippet. */
import type { Section } from '../../docs/doc';
import { isProse, linesFrom, paragraphOf, shortened } from '../../search/paragraph';
import { placeOf } from '../../search/place';
import type { Retrieval } from '../../search/retrieval';
import { Snippets } from '../../search/snippet';
import type { SearchHit } from '../api';
import type { Holdings } from '../holdings';

/** Enough wrapped lines to fill a snippet. */
const PARAGRAPH_LINES = 4;
/** How far below a heading its first sentence is looked for. */
const OPENING_LINES = 30;
const SCORE_DIGITS = 4;

/** Below a heading that matched, the section's first sentence tells more than the heading again. */
function openingOf(text: string, { line, endLine }: Section): number | undefined {
  const lines = linesFrom(text, line + 1, Math.min(OPENING_LINES, endLine - line));
  const at = lines.findIndex(isProse);
  return at < 0 ? undefined : line + 1 + at;
}

export function hitsOf({ docs, index }: Holdings, retrieval: Retrieval): SearchHit[] {
  const snippets = new Snippets(retrieval.topic);

  return retrieval.ranked.flatMap((ranked) => {
    const { path } = ranked;
    const [doc, text] = [docs.get(path), docs.text(path)];
    if (!doc || text === undefined) return [];
    const sections = docs.sections(path) ?? [];
    const place = placeOf(index.postings, retrieval, ranked);
    const section = place.line === 0 ? sections[0] : sections.findLast(({ line }) => line <= place.line);
    const isHeading = place.line === 0 || (section?.line === place.line && section.level > 0);
    const line = isHeading ? section && (section.level > 0 ? openingOf(text, section) : section.line) : place.line;

    const summary = (section === sections[0] && doc.description) || section?.heading || doc.title;
    const quote = (at: number): string => {
      const [whole = '', ...rest] = linesFrom(text, at, PARAGRAPH_LINES);
      const first = shortened(whole, () => retrieval.topic.stems());
      return place.isCode || !section ? first : paragraphOf([first, ...rest]);
    };
    const isSummed = line === undefined || (place.line === 0 && doc.description !== '');
    return {
      doc,
      score: Number(ranked.score.toFixed(SCORE_DIGITS)),
      ...(section?.heading && { section: section.heading, anchor: section.anchor }),
      line: line ?? section?.line ?? 1,
      ...snippets.of((isSummed ? '' : quote(line).trim()) || summary),
    };
  });
}
