/** The frame of every page. `html` escapes whatever is put into it. It uses no ids, so none clashes with a heading's. */
import { html } from 'hono/html';
import { LIMITS } from '../../docs/limits';
import { ASSETS } from './assets';

export type Html = ReturnType<typeof html>;

export interface Frame {
  readonly signedIn?: boolean;
  /** What the search box holds; null leaves the box out. */
  readonly query?: string | null;
}

export function page(title: string, content: Html, { signedIn, query = '' }: Frame): Html {
  const search = html`<form role="search" action="/search">
    <input
      type="search"
      name="q"
      value="${query}"
      maxlength="${LIMITS.queryCharacters}"
      placeholder="Search the docs"
      aria-label="Search the docs"
      aria-keyshortcuts="/"
      autocomplete="off"
      spellcheck="false"
    />
    <kbd aria-hidden="true">/</kbd>
  </form>`;
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · WhyDocs</title>
        <link rel="icon" href="${ASSETS.icon.url}" />
        <link rel="stylesheet" href="${ASSETS.style.url}" />
        ${query !== null && html`<script type="module" src="${ASSETS.script.url}"></script>`}
      </head>
      <body>
        <header>
          <a class="home" href="/">WhyDocs</a>
          ${query !== null && search}
          ${signedIn && html`<form method="post" action="/sign-out"><button class="quiet">Sign out</button></form>`}
        </header>
        <section class="live" aria-label="Search results" aria-live="polite" hidden></section>
        <main>${content}</main>
      </body>
    </html>`;
}
