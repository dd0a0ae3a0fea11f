// Search as you type. Results cover the page, which comes back, at the same place, on Escape.
const input = document.querySelector('header input');
const live = document.querySelector('.live');
const main = document.querySelector('main');
/** Long enough that steady typing stays within the server's rate limit. */
const PAUSE_MS = 150;

let timer;
let running;
let scrolledTo = 0;

function show(...nodes) {
  if (live.hidden) scrolledTo = scrollY;
  live.replaceChildren(...nodes);
  [live.hidden, main.hidden] = [false, true];
  scrollTo(0, 0);
}

function cancel() {
  clearTimeout(timer);
  running?.abort();
}

function leave() {
  cancel();
  if (live.hidden) return;
  live.replaceChildren();
  [live.hidden, main.hidden] = [true, false];
  scrollTo(0, scrolledTo);
}

async function search() {
  const { signal } = (running = new AbortController());
  try {
    // The server's own page, refusals included, so that there is one rendering and one place that escapes.
    const response = await fetch(`/search?typing&q=${encodeURIComponent(input.value)}`, { signal });
    const page = new DOMParser().parseFromString(await response.text(), 'text/html');
    if (!signal.aborted) show(...page.querySelector('main').childNodes);
  } catch {
    if (!signal.aborted) show('The server did not answer. Type on to try again.');
  }
}

function moveFocus(step) {
  const stops = [input, ...(live.hidden ? main : live).querySelectorAll('.docs > li > a')];
  const at = stops.indexOf(document.activeElement);
  if (at >= 0) stops[at + step]?.focus();
  return at >= 0;
}

input.addEventListener('input', () => {
  cancel();
  if (input.value.trim()) timer = setTimeout(search, PAUSE_MS);
  else leave();
});

// A result in the doc that is already open loads no new page.
live.addEventListener('click', ({ target, ctrlKey, metaKey }) => {
  if (target.closest('a')?.pathname === location.pathname && !ctrlKey && !metaKey) setTimeout(leaveTo, 0);
});

function leaveTo() {
  leave();
  document.querySelector(':target')?.scrollIntoView();
}

document.addEventListener('keydown', (event) => {
  if (event.metaKey || event.isComposing || (event.ctrlKey && !event.altKey)) return;
  if (event.key === '/' && !event.target.matches('input')) {
    input.focus({ preventScroll: true });
    input.select();
  } else if (event.key === 'Escape') {
    input.value = input.defaultValue;
    input.blur();
    leave();
  } else if (!['ArrowDown', 'ArrowUp'].includes(event.key) || !moveFocus(event.key === 'ArrowDown' ? 1 : -1)) {
    return;
  }
  event.preventDefault();
});
