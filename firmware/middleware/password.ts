import { identity } from '../device/link';
import { reject } from '../http/exchange';
import type { Request } from '../http/types';
import { after, fromBase64, matches } from '../platform';

/** After this many wrong passwords, each further try must wait until one of them has been forgiven. */
const FREE_TRIES = 5;
const FORGIVE_MS = 10000;

export const COOKIE = 'pinroute=';

/** Sockets do not tell their peer, so this counts for all clients together. */
let wrongTries = 0;

/** Whether the request has the board's password, or the page's cookie. */
export function hasPassword(req: Request): boolean {
  const id = identity();
  const authorization = req.header('authorization');
  if (!id) return false;

  // The cookie is too long to guess, so it needs no brake, and a guesser cannot lock the page out.
  if (authorization === undefined) {
    for (const cookie of (req.header('cookie') ?? '').split('; ')) {
      if (cookie.startsWith(COOKIE) && isSame(cookie.substring(COOKIE.length), id.token)) return true;
    }
    return false;
  }

  if (wrongTries >= FREE_TRIES) reject(429, 'too many wrong passwords; wait ten seconds');
  if (isSame(passwordIn(authorization), id.password)) return true;
  if (++wrongTries === 1) forgiveLater();
  return false;
}

/** Basic may come with any user name. */
function passwordIn(authorization: string): string {
  const space = authorization.indexOf(' ');
  const scheme = authorization.substring(0, space + 1).toLowerCase();
  const given = authorization.substring(space + 1);
  if (scheme === 'bearer ') return given;
  if (scheme !== 'basic ' || given.length % 4 !== 0 || !matches(given, '^[0-9A-Za-z+/][0-9A-Za-z+/]+=*$')) return '';
  const pair = given.endsWith('===') ? '' : fromBase64(given);
  const colon = pair.indexOf(':');
  return colon < 0 ? '' : pair.substring(colon + 1);
}

/** It takes the same steps wherever the two differ, and however long the secret is. */
function isSame(given: string, secret: string): boolean {
  let difference = given.length - secret.length;
  difference *= difference;
  for (let index = 0; index < given.length; index++) {
    const distance = given.charCodeAt(index) - secret.charCodeAt(index % secret.length);
    difference += distance * distance;
  }
  return difference === 0;
}

function forgiveLater(): void {
  after(FORGIVE_MS, () => {
    if (--wrongTries > 0) forgiveLater();
  });
}
