/** What every HTTP listener checks before it answers: the editor's endpoint and the team server alike. */
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { isIP, isIPv4 } from 'node:net';

/** Which requests are meant for a listener, beyond those to a loopback name from its own pages. */
export interface Audience {
  /** Further host names, in lower case and without a port. */
  readonly hosts?: readonly string[] | 'any';
  /** Takes any IP address as the host too. DNS rebinding needs a name, and health probes have none. */
  readonly addresses?: boolean;
  /** Origins of other sites whose pages may call; `*` stands for all. */
  readonly origins?: readonly string[];
}

const HOST_AND_PORT = /^(\[[0-9a-f:.]+\]|[a-z0-9._-]+)(?::\d{1,5})?$/;

/** The name in a `Host` header, without port or brackets; undefined where the header is malformed. */
export function hostNameOf(header: string): string | undefined {
  return HOST_AND_PORT.exec(header.toLowerCase())?.[1]?.replace(/^\[|\]$/g, '');
}

export function isLoopback(name: string): boolean {
  return name === 'localhost' || name === '::1' || (isIPv4(name) && name.startsWith('127.'));
}

/** The header that gives a request away as another site's, by DNS rebinding or from a foreign page. */
export function foreignHeader(headers: IncomingHttpHeaders, audience: Audience = {}): 'Host' | 'Origin' | undefined {
  const { hosts = [], addresses = false, origins = [] } = audience;
  const { host = '', origin } = headers;
  const name = hostNameOf(host);
  if (name === undefined) return 'Host';
  if (!(isLoopback(name) || hosts === 'any' || hosts.includes(name) || (addresses && isIP(name)))) return 'Host';

  if (origin === undefined || origins.includes(origin) || origins.includes('*')) return undefined;
  const site = /^https?:\/\/(.+)$/.exec(origin.toLowerCase())?.[1] ?? '';
  // A proxy may rewrite Host, so a page that it serves under one of our names is ours too.
  return site === host.toLowerCase() || (hosts !== 'any' && hosts.includes(site)) ? undefined : 'Origin';
}

export function bearerOf(headers: IncomingHttpHeaders): string | undefined {
  return /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];
}

/** Takes the same time wherever the two differ, and whatever their lengths. An absent secret matches nothing. */
export function isSecret(given: string | undefined, secret: string | undefined): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return !!given && !!secret && timingSafeEqual(digest(given), digest(secret));
}
