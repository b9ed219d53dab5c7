import { identity, link } from './link';
import { reject } from '../../http/exchange';
import type { Request } from '../../http/types';
import { after } from '../../platform';
import { credentials, isSame } from '../../middleware/credentials';

/** After this many wrong passwords, each further try must wait until one of them has been forgiven. */
const FREE_TRIES = 5;
const FORGIVE_MS = 10000;

/** The first releases gave every board's cookie this name. Browsers still have those. */
export const OLD_COOKIE = 'pinroute';

/** Sockets do not tell their peer, so this counts for all clients together. */
let wrongTries = 0;

/**
 * Whether the request has the board's password, or the page's cookie.
 * @resident
 */
export function hasPassword(req: Request): boolean {
  const id = identity();
  const authorization = req.header('authorization');
  if (!id) return false;

  // The cookie is too long to guess, so it needs no brake, and a guesser cannot lock the page out.
  if (authorization === undefined) {
    const cookies = req.header('cookie') ?? '';
    for (const cookie of cookies.split('; ')) {
      const equals = cookie.indexOf('=');
      const name = cookie.substring(0, equals < 0 ? 0 : equals);
      if ((name === id.name || name === OLD_COOKIE) && isSame(cookie.substring(equals + 1), id.token)) return true;
    }
    return false;
  }

  return isPassword(authorization);
}

/**
 * Whether an `Authorization` header has the board's password. A wrong one counts as a guess.
 * @resident
 */
export function isPassword(authorization: string): boolean {
  const id = identity();
  if (!id || authorization === '') return false;
  if (wrongTries >= FREE_TRIES) reject(429, 'too many wrong passwords; wait ten seconds');
  // Basic may come with any user name.
  const pair = credentials(authorization, 'basic ');
  const given = pair === '' ? credentials(authorization, 'bearer ') : pair.substring(pair.indexOf(':') + 1);
  if (isSame(given, id.password)) return true;
  // Or else a guess that matched a known caller would get past the brake.
  link._trust++;
  if (++wrongTries === 1) forgiveLater();
  return false;
}

function forgiveLater(): void {
  after(FORGIVE_MS, () => {
    if (--wrongTries > 0) forgiveLater();
  });
}
