import { KNOWS_CALLERS } from '../constants';
import { fingerprint, fromBase64, matches } from '../platform';

/**
 * A Bearer token, or Basic's `user:password`. Returns `''` for another scheme, or for what is malformed.
 * @resident
 */
export function credentials(authorization: string, scheme: 'basic ' | 'bearer '): string {
  if (authorization.substring(0, scheme.length).toLowerCase() !== scheme) return '';
  const given = authorization.substring(scheme.length);
  if (scheme === 'bearer ') return given;
  if (given.length % 4 !== 0 || !matches(given, '^[0-9A-Za-z+/][0-9A-Za-z+/]+=*$') || given.endsWith('===')) return '';
  const pair = fromBase64(given);
  return pair.indexOf(':') < 0 ? '' : pair;
}

/**
 * The time that it takes does not tell where the two differ.
 * @resident
 */
export function isSame(given: string, secret: string): boolean {
  // A guess gets as far as the comparison once in four billion tries.
  return KNOWS_CALLERS
    ? fingerprint(given) === fingerprint(secret) && given === secret
    : isSameByteForByte(given, secret);
}

function isSameByteForByte(given: string, secret: string): boolean {
  let difference = given.length - secret.length;
  difference *= difference;
  for (let index = 0; index < given.length; index++) {
    const distance = given.charCodeAt(index) - secret.charCodeAt(index % secret.length);
    difference += distance * distance;
  }
  return difference === 0;
}
