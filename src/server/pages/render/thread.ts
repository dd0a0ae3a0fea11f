/** Converts markup in a thread of its own, because a few lines of it can expand to a table of a billion cells. */
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { LRUCache } from 'lru-cache';
import type { Job } from './thread-main';

/** Many times what the largest real docs need. */
const MAX_SECONDS = 10;
const MAX_HEAP_MB = 256;
const MAX_HTML_LENGTH = 5_000_000;
/** In characters. A page's images each ask for its HTML again. */
const CACHE_SIZE = 4 * MAX_HTML_LENGTH;
/** What an entry costs beside its HTML. */
const ENTRY_SIZE = 200;

let thread: Worker | undefined;
let queue: Promise<unknown> = Promise.resolve();
/** Failures are kept too, so that a bad doc holds up the others only once. */
const converted = new LRUCache<string, { html?: string }>({
  maxSize: CACHE_SIZE,
  sizeCalculation: ({ html = '' }) => html.length + ENTRY_SIZE,
});

/** Undefined where the doc is past a limit. */
export async function convertInThread(job: Job): Promise<string | undefined> {
  const key = createHash('sha256').update(job.format).update(job.text).digest('hex');
  const known = converted.get(key);
  if (known) return known.html;
  const done = queue.then(async () => {
    const entry = converted.get(key) ?? { html: await run(job) };
    converted.set(key, entry);
    return entry.html;
  });
  queue = done.catch(() => undefined);
  return done;
}

async function run(job: Job): Promise<string | undefined> {
  const worker = (thread ??= await start());
  worker.postMessage(job);
  try {
    const [html] = (await once(worker, 'message', { signal: AbortSignal.timeout(MAX_SECONDS * 1000) })) as [string];
    return html.length <= MAX_HTML_LENGTH ? html : undefined;
  } catch {
    thread = undefined;
    await worker.terminate();
    return undefined;
  } finally {
    worker.unref();
  }
}

async function start(): Promise<Worker> {
  const { THREAD_URL } = await import('./thread-main');
  const resourceLimits = { maxOldGenerationSizeMb: MAX_HEAP_MB };
  const worker = new Worker(new URL(THREAD_URL), { workerData: THREAD_URL, resourceLimits });
  return worker.on('error', () => (thread = thread === worker ? undefined : thread));
}
