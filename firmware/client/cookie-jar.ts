import { BUFFER_LIMIT } from '../constants';
import { trimBlanks } from '../text/text';
import { matches, toNumber, uptimeSeconds } from '../platform';
import { headerOf, withHeader, type Call, type Layer, type Url } from './call';
import { parseDate, secondsBetween, type Moment } from './cookie-date';
import type { ClientPlugin } from './types';
import { before, folderOf } from './url';

interface Cookie {
  readonly _origin: string;
  readonly _name: string;
  readonly _pair: string;
  _path: string;
  /** In the board's uptime. */
  _expiry?: number;
  /** Higher in a cookie that was first set later. A new value does not change it. */
  _rank: number;
}

const MOST_COOKIES = 50;
/** For all of them together. The oldest give way. */
const MOST_BYTES = 4 * BUFFER_LIMIT;
/** Stands in for a reply's `Date`, so that what is surely past expires without one too. */
const SURELY_PAST = '1 Jan 2026 0:0:0';

/** Keeps cookies in memory, and sends each back to the origin that set it. `Domain` cannot widen that. */
export function cookieJar(): ClientPlugin {
  let cookies: Cookie[] = [];
  const layer: Layer = {
    _send: (call, done, next) =>
      next(withCookies(call, cookies), (reply) => {
        const lines = reply.header('set-cookie');
        for (const line of lines?.split('\n') ?? []) {
          const cookie = parseCookie(line, call._url, reply.header('date'));
          if (cookie) cookies = withCookie(cookies, cookie);
        }
        done(reply);
      }),
  };
  return layer;
}

function isAlive(cookie: Cookie): boolean {
  return cookie._expiry === undefined || cookie._expiry > uptimeSeconds();
}

function withCookies(call: Call, cookies: Cookie[]): Call {
  const path = before(call._url._target, '?');
  const isDue = (cookie: Cookie): boolean =>
    cookie._origin === call._url._origin &&
    isAlive(cookie) &&
    (path === cookie._path || path.startsWith(cookie._path.endsWith('/') ? cookie._path : `${cookie._path}/`));
  const due = cookies.filter((cookie) => isDue(cookie)).sort((a, b) => inOrder(a, b));
  if (due.length === 0) return call;
  const own = headerOf(call, 'cookie');
  return withHeader(
    call,
    'Cookie',
    (own === undefined ? '' : `${own}; `) + due.map((cookie) => cookie._pair).join('; '),
  );
}

/** RFC 6265, section 5.4. It leaves no ties, since neither Espruino's sort nor Lua's is stable. */
function inOrder(a: Cookie, b: Cookie): number {
  return a._path.length === b._path.length ? a._rank - b._rank : b._path.length - a._path.length;
}

function withCookie(cookies: Cookie[], cookie: Cookie): Cookie[] {
  const kept: Cookie[] = [];
  let replaced: Cookie | undefined;
  for (const old of cookies.filter((each) => isAlive(each))) {
    if (old._origin === cookie._origin && old._name === cookie._name && old._path === cookie._path) replaced = old;
    else kept.push(old);
    cookie._rank = Math.max(cookie._rank, old._rank + 1);
  }
  if (replaced) cookie._rank = replaced._rank;
  if (isAlive(cookie)) kept.push(cookie);
  while (kept.length > MOST_COOKIES || kept.map((each) => each._pair).join('').length > MOST_BYTES) kept.shift();
  return kept;
}

/** RFC 6265, section 5.2. A board has no calendar, so `Expires` counts from the reply's `Date`. */
function parseCookie(line: string, url: Url, date: string | undefined): Cookie | undefined {
  const parts = line.split(';');
  const name = trimBlanks(before(parts[0], '='));
  if (name === '' || parts[0].indexOf('=') < 0) return undefined;
  const folder = folderOf(before(url._target, '?'));
  const usualPath = folder === '/' ? folder : folder.slice(0, -1);
  const cookie: Cookie = {
    _origin: url._origin,
    _name: name,
    _pair: `${name}=${valueOf(parts[0])}`,
    _path: usualPath,
    _rank: 0,
  };
  let maxAge: number | undefined;
  let expires: Moment | undefined;
  for (const part of parts.slice(1)) {
    const attribute = trimBlanks(before(part, '=')).toLowerCase();
    const value = valueOf(part);
    if (attribute === 'secure' && !url._isSecure) return undefined;
    if (attribute === 'path') cookie._path = value.startsWith('/') ? value : usualPath;
    if (attribute === 'max-age' && matches(value, '^[0-9]+$|^-[0-9]+$')) maxAge = secondsIn(value);
    if (attribute === 'expires') expires = parseDate(value) ?? expires;
  }
  const lifetime = maxAge ?? (expires && secondsBetween(parseDate(date ?? '') ?? parseDate(SURELY_PAST)!, expires));
  if (lifetime !== undefined) cookie._expiry = uptimeSeconds() + lifetime;
  return cookie;
}

function valueOf(pair: string): string {
  return trimBlanks(pair.substring(before(pair, '=').length + 1));
}

/** It keeps to 32 bits, however many digits there are. */
function secondsIn(digits: string): number {
  if (digits.startsWith('-')) return 0;
  return matches(digits, '[1-9].........') ? 999999999 : toNumber(digits);
}
