import { identity, link } from './link';
import type { Rejection, RequestState } from '../../http/exchange';
import { remainingCookies } from '../../http/header';
import type { Request } from '../../http/types';
import { after, checksum } from '../../platform';
import { credentials, isSame } from '../../middleware/credentials';

/** After this many wrong passwords, each further try must wait until one of them has been forgiven. */
const FREE_TRIES = 5;
const FORGIVE_MS = 10000;
/** Room for eight entries. */
const KNOWN_WRONG_BYTES = 96;

/** The first releases gave every board's cookie this name. Browsers still have those. */
export const OLD_COOKIE = 'pinroute';

/** Sockets do not tell their peer, so this counts for all clients together. */
let wrongTries = 0;
/** The checksums of the latest wrong passwords. To repeat one, as a forgotten script does, is no new guess. */
let knownWrong = '';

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
    const cookies = (req as RequestState)._isThinned
      ? remainingCookies((req as RequestState)._fields)
      : (req.header('cookie') ?? '');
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
  if (wrongTries >= FREE_TRIES) throw tooManyTries();
  // Basic may come with any user name.
  const pair = credentials(authorization, 'basic ');
  const given = pair === '' ? credentials(authorization, 'bearer ') : pair.substring(pair.indexOf(':') + 1);
  // After the brake, or the list could be guessed at full speed. Before the comparison, or a guess with a listed
  // checksum would be free.
  if (knownWrong !== '' && knownWrong.indexOf(entryFor(given)) >= 0) return false;
  if (isSame(given, id.password)) return true;
  countGuess(given);
  return false;
}

/** Scripts will go on with the old password, and one may have been given the new one ahead of the board. */
export function noteChange(old: string, password: string): void {
  noteWrong(old);
  knownWrong = knownWrong.split(entryFor(password)).join('');
}

function entryFor(password: string): string {
  return `<${checksum(password)}>`;
}

function noteWrong(password: string): void {
  knownWrong = (entryFor(password) + knownWrong).substring(0, KNOWN_WRONG_BYTES);
}

function countGuess(given: string): void {
  noteWrong(given);
  // Or else a guess that matched a known caller would get past the brake.
  link._trust++;
  if (++wrongTries === 1) forgiveLater();
}

function tooManyTries(): Rejection {
  return { _status: 429, _problem: 'too many wrong passwords; wait ten seconds', _lines: 'Retry-After: 10\r\n' };
}

function forgiveLater(): void {
  after(FORGIVE_MS, () => {
    if (--wrongTries > 0) forgiveLater();
  });
}
