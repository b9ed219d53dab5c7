import { BUFFER_LIMIT } from '../constants';
import { replaceEach, trimBlanks } from '../text/text';
import { matches, toNumber, uptimeSeconds } from '../platform';
import { headerOf, withHeader, type Call, type Layer, type Url } from './call';
import type { ClientPlugin } from './types';
import { before, folderOf } from './url';

interface Cookie {
  readonly _origin: string;
  readonly _name: string;
  readonly _pair: string;
  _path: string;
  /** In the board's uptime. */
  _expiry?: number;
}

const MOST_COOKIES = 50;
/** For all of them together. The oldest give way. */
const MOST_BYTES = 4 * BUFFER_LIMIT;
/** Browsers keep none longer, and in seconds this fits 32 bits. */
const MOST_DAYS = 400;
const DAY = 86400;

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
  const due = cookies.filter((cookie) => isDue(cookie)).sort((a, b) => b._path.length - a._path.length);
  if (due.length === 0) return call;
  const own = headerOf(call, 'cookie');
  return withHeader(
    call,
    'Cookie',
    (own === undefined ? '' : `${own}; `) + due.map((cookie) => cookie._pair).join('; '),
  );
}

function withCookie(cookies: Cookie[], cookie: Cookie): Cookie[] {
  const kept = cookies
    .filter((old) => old._origin !== cookie._origin || old._name !== cookie._name || old._path !== cookie._path)
    .concat([cookie])
    .filter((each) => isAlive(each));
  while (kept.length > MOST_COOKIES || kept.map((each) => each._pair).join('').length > MOST_BYTES) kept.shift();
  return kept;
}

/** RFC 6265, section 5.2. A board has no calendar, so `Expires` counts from the reply's `Date`. */
function parseCookie(line: string, url: Url, date: string | undefined): Cookie | undefined {
  const parts = line.split(';');
  const name = trimBlanks(before(parts[0], '='));
  if (name === '' || parts[0].indexOf('=') < 0) return undefined;
  const folder = folderOf(before(url._target, '?'));
  const cookie: Cookie = {
    _origin: url._origin,
    _name: name,
    _pair: `${name}=${valueOf(parts[0])}`,
    _path: folder === '/' ? folder : folder.slice(0, -1),
  };
  let maxAge: number | undefined;
  let untilExpiry: number | undefined;
  for (const part of parts.slice(1)) {
    const attribute = trimBlanks(before(part, '=')).toLowerCase();
    const value = valueOf(part);
    if (attribute === 'secure' && !url._isSecure) return undefined;
    if (attribute === 'path' && value.startsWith('/')) cookie._path = value;
    if (attribute === 'max-age' && matches(value, '^[0-9]+$|^-[0-9]+$')) maxAge = toNumber(value.substring(0, 9));
    // Without a Date, only what is surely past expires.
    if (attribute === 'expires') untilExpiry = secondsBetween(date ?? 'Sat, 01 Jan 2000 00:00:00 GMT', value);
  }
  const lifetime = maxAge ?? untilExpiry;
  if (lifetime !== undefined) cookie._expiry = uptimeSeconds() + lifetime;
  return cookie;
}

function valueOf(pair: string): string {
  return trimBlanks(pair.substring(before(pair, '=').length + 1));
}

function secondsBetween(from: string, to: string): number | undefined {
  const first = parseDate(from);
  const second = parseDate(to);
  if (!first || !second) return undefined;
  return Math.max(-MOST_DAYS, Math.min(MOST_DAYS, second[0] - first[0])) * DAY + second[1] - first[1];
}

/** The day's number and the second in it, for `Sun, 06 Nov 1994 08:49:37 GMT` and `Sunday, 06-Nov-94 08:49:37 GMT`. */
function parseDate(text: string): [number, number] | undefined {
  const spaced = replaceEach(replaceEach(text.toLowerCase(), '-', ' '), ':', ' ');
  if (!matches(spaced, '^[a-z]+, [0-9]+ [a-z][a-z][a-z] [0-9]+ [0-9]+ [0-9]+ [0-9]+ ')) return undefined;
  const words = spaced.split(' ');
  // Counted from March, a year ends with its leap day.
  const month = 'mar apr may jun jul aug sep oct nov dec jan feb'.indexOf(words[2]) / 4;
  const given = toNumber(words[3]);
  const year = given + (given < 70 ? 2000 : given < 100 ? 1900 : 0) - (month > 9 ? 1 : 0);
  const leapDays = Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
  const day = year * 365 + leapDays + Math.floor((153 * month + 2) / 5) + toNumber(words[1]);
  return month < 0 ? undefined : [day, (toNumber(words[4]) * 60 + toNumber(words[5])) * 60 + toNumber(words[6])];
}
