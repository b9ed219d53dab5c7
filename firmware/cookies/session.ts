import { loadSettings } from '../storage/settings';
import type { ResponseState } from '../http/exchange';
import type { Request, Response } from '../http/types';
import { isSame } from '../middleware/credentials';
import { fromBase64, parseJson, sha1, toBase64, toJson, toNumber } from '../platform';
import { clearCookie, getCookie, setCookie, type CookieOptions } from './cookies';
import { hmac } from '../crypto/hmac';

export interface SessionOptions {
  /** At least 16 bytes. By default one that comes from the board's own secrets, and changes with its password. */
  secret?: string;
  /** The cookie's. By default `session`. */
  name?: string;
  cookie?: CookieOptions;
  /** The time in seconds, if the app knows it. With this, the board enforces `cookie.maxAge` as well as the browser. */
  clock?: (this: void) => number;
}

export interface Sessions<Data> {
  /** Undefined if there is none, or if it has been tampered with or has expired. */
  readonly read: (this: void, req: Request) => Data | undefined;
  readonly write: (this: void, res: Response, data: Data) => void;
  readonly clear: (this: void, res: Response) => void;
}

const SHORTEST_SECRET = 16;

/**
 * Keeps a little JSON in a signed cookie. The client can read it, and cannot change it.
 *
 * @example
 * const session = sessions<{ user: string }>();
 * routes: { 'GET /me': (req) => session.read(req)?.user ?? 'nobody' }
 */
export function sessions<Data>(options?: SessionOptions): Sessions<Data> {
  const given = options ?? {};
  const name = given.name ?? 'session';
  const secret = given.secret ?? boardSecret();
  if (secret.length < SHORTEST_SECRET) throw `a session's secret needs ${SHORTEST_SECRET} bytes`;
  // With the name, so that one cookie's value cannot pass for another's.
  const sign = (content: string): string => toBase64(hmac(sha1, secret, `${name}=${content}`));
  return {
    read: (req) => {
      const parts = (getCookie(req, name) ?? '').split('.');
      if (parts.length !== 3 || !isSame(parts[2], sign(`${parts[0]}.${parts[1]}`))) return undefined;
      return hasExpired(given, toNumber(parts[1])) ? undefined : (parseJson(fromBase64(parts[0])) as Data);
    },
    write: (res, data) => {
      const content = `${toBase64(toJson(data))}.${Math.floor(given.clock?.() ?? 0)}`;
      const value = `${content}.${sign(content)}`;
      // The browser would send it with every request, and get 431 each time.
      const most = Math.floor((res as ResponseState)._connection._limits.buffer / 2);
      if (name.length + value.length > most) throw `the session's cookie is over ${most} bytes, half of limits.buffer`;
      setCookie(res, name, value, given.cookie);
    },
    clear: (res) => clearCookie(res, name, given.cookie),
  };
}

function hasExpired(options: SessionOptions, writtenAt: number): boolean {
  const maxAge = options.cookie?.maxAge;
  return options.clock !== undefined && maxAge !== undefined && options.clock() - writtenAt > maxAge;
}

function boardSecret(): string {
  const identity = loadSettings('id');
  if (!identity) throw 'sessions() needs a secret, or a board that was set up by pinroute flash';
  return hmac(sha1, identity.token, identity.password);
}
