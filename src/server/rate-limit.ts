/** Limits each client's requests per minute. */
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import type { MiddlewareHandler } from 'hono';
import { RateLimiterMemory, RateLimiterRes } from 'rate-limiter-flexible';
import { type Env, fail } from './http';

/** Each proxy appends its caller to X-Forwarded-For. Entries before those come from the client, and can be forged. */
export function clientOf(request: IncomingMessage, proxies: number): string {
  const own = request.socket.remoteAddress ?? 'unknown';
  if (proxies === 0) return own;
  const [entry = ''] = (request.headers['x-forwarded-for']?.toString() ?? '').split(',').slice(-proxies);
  const address = entry.trim().replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');
  return isIP(address) ? address : own;
}

export function rateLimit(perMinute: number, proxies: number): MiddlewareHandler<Env> {
  const limiter = new RateLimiterMemory({ points: perMinute, duration: 60 });
  return async (c, next) => {
    try {
      await limiter.consume(clientOf(c.env.incoming, proxies));
    } catch (refusal) {
      if (!(refusal instanceof RateLimiterRes)) throw refusal;
      const seconds = Math.max(1, Math.ceil(refusal.msBeforeNext / 1000));
      c.header('Retry-After', String(seconds));
      return fail(c, 429, `That is over the limit of ${perMinute} requests a minute. Try again in ${seconds} s.`);
    }
    return next();
  };
}
