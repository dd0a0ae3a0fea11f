/** Ranks the code blocks of a doc that a search found. */
import type { Example, ParsedDoc, Section } from '../docs/doc';
import { type Bm25, saturated } from './bm25';
import type { Ranked } from './ranking';
import type { Topic } from './topic';
import { CODE_LINE, HEADING } from './transcript';

/** How well a word's place describes a block. The code settles a symbol; the words around it name the use case. */
const PLACE_WEIGHTS = { code: 1, heading: 0.9, introduction: 0.7, title: 0.5, section: 0.3 };
/** The lines above a block that introduce it. */
const INTRODUCTION_LINES = 4;
/** The doc's rank and repeats in the code decide among blocks that cover the query alike. */
const DOC_WEIGHT = 0.5;
const REPEAT_WEIGHT = 0.3;
const CODE: Bm25 = { saturation: 1.2, lengthDiscount: 0.5 };
const USUAL_LINES = 12;
/** Mostly a command's output or a fragment. */
const UNLABELLED = 0.9;

/** The names that people give one language. */
const LANGUAGES = [
  'typescript ts tsx mts',
  'javascript js jsx mjs cjs node',
  'python py python3 pycon',
  'sh bash shell zsh console shell-session',
  'powershell ps1 pwsh',
  'yaml yml',
  'json jsonc json5',
  'csharp cs c#',
  'cpp c++ cxx',
  'go golang',
  'rust rs',
  'ruby rb',
  'kotlin kt',
  'markdown md',
  'dockerfile docker',
  'terraform tf hcl',
  'protobuf proto',
].map((names) => names.split(' '));

export function namesOfLanguage(language: string): readonly string[] {
  const name = language.trim().toLowerCase();
  return LANGUAGES.find((names) => names.includes(name)) ?? [name];
}

export interface ScoredExample {
  readonly example: Example;
  readonly section?: Section;
  readonly score: number;
}

/** Leaves out the blocks that nothing connects to the query. `standing` is the doc's score as a share of the best. */
export function scoreExamples(
  topic: Topic,
  { reading }: Ranked,
  standing: number,
  { examples, sections }: ParsedDoc,
): ScoredExample[] {
  let at = -1;
  return examples.flatMap((example, position) => {
    while ((sections[at + 1]?.line ?? Infinity) <= example.line) at++;
    const lines = example.code.split('\n').length;
    const end = Math.min(example.line + lines + 1, (examples[position + 1]?.line ?? Infinity) - 1);
    const weights = topic.shares.map(() => 0);
    const counts = topic.shares.map(() => 0);
    const note = (concept: number, place: keyof typeof PLACE_WEIGHTS): void => {
      weights[concept] = Math.max(weights[concept]!, PLACE_WEIGHTS[place]);
    };

    for (const { concept } of reading.title.occurrences) note(concept, 'title');
    for (const { concept, line, mark } of reading.passages[at + 1]?.occurrences ?? []) {
      const isAbove = line < example.line && line >= example.line - INTRODUCTION_LINES;
      if (mark === HEADING) note(concept, 'heading');
      else if (mark !== CODE_LINE) note(concept, isAbove ? 'introduction' : 'section');
      else if (line >= example.line && line <= end) {
        note(concept, 'code');
        counts[concept]!++;
      }
    }
    const match = topic.shares.reduce((sum, share, concept) => {
      return sum + share * (weights[concept]! + REPEAT_WEIGHT * saturated(counts[concept]!, lines / USUAL_LINES, CODE));
    }, 0);
    if (match === 0 && topic.shares.length > 0) return [];
    const score = (match + DOC_WEIGHT * standing) * (example.language ? 1 : UNLABELLED);
    return [{ example, section: sections[at], score }];
  });
}
