import type { Rejection } from '../http/exchange';
import type { Middleware, Request } from '../http/types';
import { after, checksum, milliseconds } from '../platform';
import { clientAddress } from './address';

export interface RateLimitOptions {
  /** How many requests one client may make in a window. */
  requests: number;
  /** The window, in milliseconds. It starts with the first request. */
  window: number;
  /** Tells clients apart. By default their address; those without a key count as one. */
  key?: (this: void, req: Request) => string | undefined;
  /** How many clients are counted apart in a window. Further ones count as one. By default 16. */
  clients?: number;
}

/**
 * Answers 429, with `Retry-After`, to a client that asks too often.
 *
 * @example
 * routes: { 'POST /open': [rateLimit({ requests: 5, window: 60_000 }), open] }
 */
export function rateLimit(options: RateLimitOptions): Middleware {
  if (!(options.requests >= 1 && options.window >= 1)) throw 'rateLimit() needs requests and window, from 1 up';
  let counts: Record<string, number | undefined> | undefined;
  let clients = 0;
  let start = 0;
  const forget = (): void => {
    counts = undefined;
  };

  const middleware: Middleware = (req) => {
    if (!counts) {
      counts = {};
      clients = 0;
      start = milliseconds();
      after(options.window, forget);
    }
    // A checksum, so that a long key takes no more memory than a short one.
    let key = `#${checksum((options.key ?? clientAddress)(req) ?? '')}`;
    if (counts[key] === undefined && ++clients > (options.clients ?? 16)) key = '#';
    const count = counts[key] ?? 0;
    if (count < options.requests) {
      counts[key] = count + 1;
      return middleware;
    }
    const seconds = Math.max(1, Math.ceil(Math.min(options.window, start + options.window - milliseconds()) / 1000));
    const problem = `too many requests; wait ${seconds} s`;
    throw { _status: 429, _problem: problem, _lines: `Retry-After: ${seconds}\r\n` } satisfies Rejection;
  };
  return middleware;
}
