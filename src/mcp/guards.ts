/** What every HTTP listener checks before it answers: the editor's endpoint and the team server alike. */
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { isIP, isIPv4 } from 'node:net';

/** The hosts and origins that a listener accepts. Loopback names and its own pages are always accepted. */
export interface Allowlist {
  /** Further host names, in lower case and without a port. */
  readonly hosts?: readonly string[] | 'any';
  /** Also accepts any IP address as the host, as health probes send. That is safe: DNS rebinding needs a name. */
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

/** The header that is not on the allowlist, if any: `Host` for DNS rebinding, `Origin` for another site's page. */
export function foreignHeader(headers: IncomingHttpHeaders, allowlist: Allowlist = {}): 'Host' | 'Origin' | undefined {
  const { hosts = [], addresses = false, origins = [] } = allowlist;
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

/** Compares in constant time, whatever the lengths. An absent secret matches nothing. */
export function isSecret(given: string | undefined, secret: string | undefined): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return !!given && !!secret && timingSafeEqual(digest(given), digest(secret));
}
