/**
 * reStructuredText as HTML: the constructs of docutils, and the common directives of Sphinx. The parsers on npm are
 * either abandoned or refuse a directive that they do not know.
 */
import { dedent, indentOf } from '../../../docs/readers/body';
import { titleAt } from '../../../docs/readers/rst';
import { escape } from './markup';
import { type Definitions, idOf, inline, nameKey } from './rst-inline';
import { GRID_BORDER, gridTable, SIMPLE_BORDER, simpleTable, type Table } from './rst-tables';

type Lines = readonly string[];
/** A block's HTML, and the line after it. */
type Block = readonly [html: string, end: number];

const BULLET = /^[-*+•](?: +|$)/;
const NUMBER = /^\(?(\d{1,3}|#|[a-z]|[ivx]{2,5})[.)] +/;
const FIELD = /^:([^:`]{1,100}):(?: +|$)/;
const DIRECTIVE = /^\.\. +([\w:-]{1,60}) ?::(?: +(.*))?$/;
const TARGET = /^ *\.\. _(`[^`]{1,300}`|[^:\n]{1,300}):(?:[ \n] *(\S+))?$/gm;
const CODE = /^(?:code|code-block|sourcecode|testcode|doctest|parsed-literal|math|raw|mermaid|graphviz|uml|csv-table)$/;
const UNSHOWN = /^(?:contents|meta|index|highlight|sectnum|role|default-role|currentmodule|module|tabularcolumns)$/;
const WRAPPER = /^(?:container|only|rst-class|class|compound|glossary|table|hlist|tabs|epigraph)$/;

const dedented = (lines: Lines): string[] => dedent(lines).split('\n');
const pre = (lines: Lines): string => `<pre><code>${escape(dedent(lines))}</code></pre>`;

function endWhile(lines: Lines, start: number, test: (line: string) => boolean): number {
  let end = start;
  while (end < lines.length && test(lines[end] ?? '')) end++;
  return end;
}

const indentedEnd = (lines: Lines, start: number): number => endWhile(lines, start, (line) => !/^\S/.test(line));

/** The items of a list whose marks match: each with its mark's first group, and its lines without the mark. */
function itemsOf(lines: Lines, start: number, mark: RegExp): { items: { name: string; body: Lines }[]; end: number } {
  const items = [];
  let end = start;
  for (let match; (match = mark.exec(lines[end] ?? ''));) {
    const { length } = match[0];
    const rest = lines.slice(end + 1, indentedEnd(lines, end + 1));
    const indent = rest.reduce(
      (least, line) => (line ? Math.min(least, indentOf(line)) : least),
      mark === FIELD ? Infinity : length,
    );
    items.push({ name: match[1] ?? '', body: [match.input.slice(length), ...rest.map((line) => line.slice(indent))] });
    end += rest.length + 1;
  }
  return { items, end };
}

function image(source: string, options: ReadonlyMap<string, string>): string {
  const [alt = '', width = '', target = ''] = ['alt', 'width', 'target'].map((name) => escape(options.get(name) ?? ''));
  const html = `<img src="${escape(source)}" alt="${alt}" width="${width}">`;
  return target ? `<a href="${target}">${html}</a>` : html;
}

function optionsOf(body: Lines): { options: Map<string, string>; content: Lines } {
  const end = endWhile(body, 0, (line) => line !== '');
  const fields = FIELD.test(body[0] ?? '') ? itemsOf(body.slice(0, end), 0, FIELD) : { items: [], end: 0 };
  const options = new Map(fields.items.map(({ name, body: value }) => [name, value.join(' ').trim()]));
  return { options, content: body.slice(fields.end) };
}

function definitionsIn(lines: Lines): Definitions {
  const text = lines.join('\n');
  const targets = new Map<string, string>();
  const substitutions = new Map<string, string>();
  const definitions = {
    targets,
    substitutions,
    anonymous: [...text.matchAll(/^ *(?:\.\. __:|__) +(\S+)$/gm)].map(([, url = '']) => url),
  };
  lines.forEach((_, at) => {
    const title = titleAt(lines, at)?.text;
    if (title) targets.set(nameKey(title), `#${idOf(title)}`);
  });
  for (const [, name = '', url] of text.matchAll(TARGET))
    targets.set(nameKey(name), url && url !== '..' ? url : `#${idOf(name)}`);
  for (const [, name = '', url = ''] of text.matchAll(/`([^`<]{1,300})<([^`<>]{1,2000})>`_(?!_)/g))
    targets.set(nameKey(name), url);
  lines.forEach((line, at) => {
    const [, name, kind, value = ''] = /^\.\. \|([^|]{1,100})\| +(replace|image):: *(.*)$/.exec(line) ?? [];
    if (!name) return;
    const body = dedented(lines.slice(at + 1, indentedEnd(lines, at + 1)));
    const html =
      kind === 'image' ? image(value, optionsOf(body).options) : inline([value, ...body].join(' ').trim(), definitions);
    substitutions.set(nameKey(name), html);
  });
  return definitions;
}

class Writer {
  private readonly titleStyles: string[] = [];

  constructor(private readonly definitions: Definitions) {}

  blocks(lines: Lines, isTop = false): string {
    const parts: string[] = [];
    for (let at = 0; at < lines.length;) {
      const [html, end] = lines[at] ? (isTop && this.title(lines, at)) || this.block(lines, at) : ['', at + 1];
      parts.push(html);
      at = end;
    }
    return parts.join('');
  }

  private inline(text: string): string {
    return inline(text, this.definitions);
  }

  private title(lines: Lines, at: number): Block | undefined {
    const title = titleAt(lines, at);
    if (!title) return undefined;
    if (!this.titleStyles.includes(title.style)) this.titleStyles.push(title.style);
    const tag = `h${Math.min(this.titleStyles.indexOf(title.style) + 1, 6)}`;
    return [`<${tag} id="${idOf(title.text)}">${this.inline(title.text)}</${tag}>\n`, title.textAt + 2];
  }

  private block(lines: Lines, at: number): Block {
    const line = lines[at] ?? '';
    const paragraph = lines.slice(
      at,
      endWhile(lines, at + 1, (other) => /^\S/.test(other)),
    );
    const end = at + paragraph.length;
    if (line.startsWith(' ')) {
      const quoteEnd = indentedEnd(lines, at);
      const html = this.blocks(dedented(lines.slice(at, quoteEnd)));
      // Authors often indent a list without meaning a quotation.
      return [/^<(?:p|cite)\b/.test(html) ? `<blockquote>${html}</blockquote>` : html, quoteEnd];
    }
    if (/^(?:\.\.(?: |$)|__ )/.test(line)) {
      const bodyEnd = indentedEnd(lines, at + 1);
      return [this.explicit(line, lines.slice(at + 1, bodyEnd)), bodyEnd];
    }
    if (GRID_BORDER.test(line)) return [this.table(gridTable(paragraph)) ?? pre(paragraph), end];
    if (SIMPLE_BORDER.test(line)) {
      const last = lines.findIndex((other, below) => below > at && SIMPLE_BORDER.test(other) && !lines[below + 1]);
      if (last > 0) return [this.table(simpleTable(lines.slice(at, last + 1))) ?? '', last + 1];
    }
    if (/^([-=*~_#^+])\1{3,}$/.test(line)) return ['<hr>', at + 1];
    if (line.startsWith('>>> ')) return [pre(paragraph), end];
    if (/^\|(?: |$)/.test(line)) {
      const verse = itemsOf(lines, at, /^\|(?: |$)/);
      return [`<p>${verse.items.map(({ body }) => this.inline(body.join(' '))).join('<br>')}</p>`, verse.end];
    }
    return this.list(lines, at) ?? this.paragraph(paragraph, lines, end);
  }

  private list(lines: Lines, at: number): Block | undefined {
    const mark = [BULLET, NUMBER, FIELD].find((pattern) => pattern.test(lines[at] ?? ''));
    if (!mark) return undefined;
    const { items, end } = itemsOf(lines, at, mark);
    if (mark === FIELD) {
      const fields = items.map(({ name, body }) => `<dt>${escape(name)}</dt><dd>${this.blocks(body)}</dd>`);
      return [`<dl class="fields">${fields.join('')}</dl>`, end];
    }
    const html = items.map(({ body }) => `<li>${this.blocks(body)}</li>`).join('');
    return [mark === BULLET ? `<ul>${html}</ul>` : `<ol start="${items[0]?.name}">${html}</ol>`, end];
  }

  /** With the literal block or the definition that is indented below it. */
  private paragraph(own: Lines, lines: Lines, end: number): Block {
    const text = own.join('\n');
    const belowEnd = indentedEnd(lines, end);
    const below = lines.slice(end, belowEnd);
    if (text.endsWith('::')) {
      const lead = text.replace(/(?:^|\s)::$|:$/, '');
      return [(lead && `<p>${this.inline(lead)}</p>`) + (below.some(Boolean) ? pre(below) : ''), belowEnd];
    }
    if (own.length > 1 || !below[0]) return [`<p>${this.inline(text)}</p>\n`, end];
    return [`<dl><dt>${this.inline(text)}</dt><dd>${this.blocks(dedented(below))}</dd></dl>`, belowEnd];
  }

  /** A directive, a label, a footnote or a comment. */
  private explicit(line: string, below: Lines): string {
    const body = [...(below[0] ? [] : ['']), ...dedented(below)];
    const [, name, argument = ''] = DIRECTIVE.exec(line) ?? [];
    if (name) return this.directive(name.toLowerCase(), argument, body);
    const [, note, text = ''] = /^\.\. \[([^\]]{1,40})\] *(.*)$/.exec(line) ?? [];
    if (note)
      return `<dl class="fields" id="note-${idOf(note)}"><dt>[${escape(note)}]</dt><dd>${this.blocks([text, ...body])}</dd></dl>`;
    const label = /^\.\. _([^:]+):$/.exec(line)?.[1];
    return label ? `<span id="${idOf(label)}"></span>` : '';
  }

  private directive(name: string, argument: string, body: Lines): string {
    const { options, content } = optionsOf(body);
    const title = (text = ''): string => text && `<div class="title">${this.inline(text)}</div>`;
    if (UNSHOWN.test(name)) return '';
    if (CODE.test(name)) return title(options.get('caption')) + pre(content.some(Boolean) ? content : [argument]);
    if (name === 'image') return `<p>${image(argument, options)}</p>`;
    if (name === 'figure')
      return `<figure>${image(argument, options)}<figcaption>${this.blocks(content)}</figcaption></figure>`;
    if (name === 'rubric') return title(argument);
    if (WRAPPER.test(name)) return title(name === 'table' ? argument : '') + this.blocks(content);
    if (/include$/.test(name)) return `<p>Includes ${this.inline(`:doc:\`${argument}\``)}</p>`;
    if (name === 'toctree') {
      const entries = content.filter(Boolean).map((entry) => `<li>${this.inline(`:doc:\`${entry.trim()}\``)}</li>`);
      return `${title(options.get('caption'))}<ul>${entries.join('')}</ul>`;
    }
    if (name === 'list-table') {
      const listed = (lines: Lines): Lines[] => itemsOf(dedented(lines), 0, BULLET).items.map((item) => item.body);
      const rows = listed(content).map((row) => listed(row).map((lines) => ({ lines, span: 1 })));
      return title(argument) + this.table({ rows, headerRows: Number(options.get('header-rows') ?? 0) });
    }
    // A note, a warning, or a directive of some extension: its name, and then its text.
    const isTitled = /^(?:admonition|topic|sidebar|tab|dropdown)$/.test(name);
    const label = isTitled
      ? argument
      : name.replace(/^(see|version)/, '$1 ').replace(/^./, (first) => first.toUpperCase());
    return `<div class="admonitionblock">${title(label)}${this.blocks(isTitled ? content : [argument, ...content])}</div>`;
  }

  private table(table: Table | undefined): string | undefined {
    const rows = table?.rows.map((row, at) => {
      const tag = at < table.headerRows ? 'th' : 'td';
      const cells = row.map(({ lines, span }) => {
        const html = this.blocks(dedented(lines.map((line) => line.trimEnd())));
        return `<${tag}${span > 1 ? ` colspan="${span}"` : ''}>${html}</${tag}>`;
      });
      return `<tr>${cells.join('')}</tr>`;
    });
    return rows && `<table>${rows.join('')}</table>`;
  }
}

/** Links and images keep their targets as written. */
export function rstToHtml(text: string): string {
  const lines = text
    .split('\n')
    .map((line) =>
      line.trimEnd().replace(/^\s+/, (indent) => indent.replaceAll('\t', ' '.repeat(8)).replace(/[^ ]/g, ' ')),
    );
  return new Writer(definitionsIn(lines)).blocks(lines, true);
}
