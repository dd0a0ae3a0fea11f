/** Reads a request's body, within a limit. */
import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';

export const MEGABYTE = 1024 * 1024;
export const MAX_BODY_BYTES = MEGABYTE;

/** A body that cannot be taken. The status tells why: 400 malformed, 413 too large, 415 of another type. */
export class BadBody extends Error {
  constructor(
    readonly status: 400 | 413 | 415,
    message: string,
  ) {
    super(message);
  }
}

export function readBody(request: IncomingMessage, maxBytes = MAX_BODY_BYTES): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const tooLarge = (): void =>
      reject(new BadBody(413, `The body is over the limit of ${maxBytes / MEGABYTE} MB. Send less at a time.`));
    if (Number(request.headers['content-length']) > maxBytes) return tooLarge();
    const chunks: Buffer[] = [];
    let size = 0;
    // Not `for await`: leaving that early destroys the socket, and the 413 would never be sent.
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= maxBytes) chunks.push(chunk);
      else if (size - chunk.length <= maxBytes) tooLarge();
    });
    request.on('end', () => resolve(Buffer.concat(chunks.splice(0))));
    request.on('error', () => reject(new BadBody(400, 'The connection broke before the body was complete.')));
  });
}

/** Insists on the JSON media type, which a form on another site cannot send. */
export async function readJson(request: IncomingMessage, maxBytes = MAX_BODY_BYTES): Promise<unknown> {
  if (!/^application\/json\s*(;|$)/i.test(request.headers['content-type'] ?? '')) {
    throw new BadBody(415, 'The body must be JSON. Send the header "Content-Type: application/json".');
  }
  const body = await readBody(request, maxBytes);
  if (!isUtf8(body)) throw new BadBody(400, 'The body is not UTF-8. Encode the JSON as UTF-8.');
  try {
    return JSON.parse(new TextDecoder().decode(body));
  } catch (error) {
    throw new BadBody(400, `The body is not valid JSON: ${(error as Error).message}`);
  }
}
