import { Pattern } from '../http/patterns';
import { decodePercent } from '../http/percent';
import type { Request, Response } from '../http/types';
import { matches, toJson } from '../platform';
import { encodePercent } from '../text/encode';
import { trimBlanks } from '../text/text';

export interface CookieOptions {
  /** In seconds. Without this or `expires`, it lasts until the browser closes. */
  maxAge?: number;
  /** A date as `toUTCString` writes it. */
  expires?: string;
  domain?: string;
  /** By default `/`. */
  path?: string;
  secure?: boolean;
  /** By default true, which hides it from scripts. */
  httpOnly?: boolean;
  /** By default `'Lax'`. */
  sameSite?: 'Strict' | 'Lax' | 'None';
  partitioned?: boolean;
}

/** What RFC 6265 keeps out of a value, and the percent sign. */
const UNSAFE = '[^!#$&-+./0-:<-\\x5b\\x5d-~-]';

/** The first cookie of that name, decoded. */
export function getCookie(req: Request, name: string): string | undefined {
  for (const pair of (req.header('cookie') ?? '').split(';')) {
    const equals = pair.indexOf('=');
    if (equals < 0 || trimBlanks(pair.substring(0, equals)) !== name) continue;
    let value = trimBlanks(pair.substring(equals + 1));
    if (matches(value, '^".*"$')) value = value.slice(1, -1);
    // Another program's cookie may have a percent sign that stands for itself.
    return matches(`${value}  `, '%[^0-9A-Fa-f]|%.[^0-9A-Fa-f]') ? value : decodePercent(value);
  }
  return undefined;
}

/**
 * Sets a cookie. The value may be any text.
 *
 * @example
 * setCookie(res, 'theme', 'dark', { maxAge: 86400 });
 */
export function setCookie(res: Response, name: string, value: string, options?: CookieOptions): void {
  const given = options ?? {};
  if (name === '' || matches(name, Pattern.NotToken)) throw `${toJson(name)} cannot be a cookie's name`;
  // Browsers drop such a cookie without a word.
  if (!given.secure && (given.sameSite === 'None' || given.partitioned || matches(name, '^__Secure-|^__Host-'))) {
    throw `the cookie ${name} needs secure`;
  }
  res.header(
    'Set-Cookie',
    `${name}=${encodePercent(`${value}`, UNSAFE)}` +
      attribute('Max-Age', given.maxAge === undefined ? undefined : `${Math.floor(given.maxAge)}`) +
      attribute('Expires', given.expires) +
      attribute('Domain', given.domain) +
      attribute('Path', given.path ?? '/') +
      attribute('SameSite', given.sameSite ?? 'Lax') +
      (given.secure ? '; Secure' : '') +
      (given.httpOnly === false ? '' : '; HttpOnly') +
      (given.partitioned ? '; Partitioned' : ''),
  );
}

/** Give it the `path`, `domain` and `partitioned` that the cookie was set with. */
export function clearCookie(res: Response, name: string, options?: CookieOptions): void {
  const given = options ?? {};
  setCookie(res, name, '', {
    maxAge: 0,
    domain: given.domain,
    path: given.path,
    secure: given.secure,
    sameSite: given.sameSite,
    partitioned: given.partitioned,
  });
}

function attribute(name: string, value: string | undefined): string {
  if (value === undefined) return '';
  if (matches(value, '[^ -:<-~]')) throw `a cookie's ${name} has a forbidden byte`;
  return `; ${name}=${value}`;
}
