import { encodePercent } from '../text/encode';
import { matches, toJson, toNumber } from '../platform';
import { clientError, type Url } from './call';
import type { ClientError, Fields } from './types';

/** Espruino cuts a longer one short. */
const LONGEST_HOST = 127;

export function hasScheme(text: string): boolean {
  return matches(text, '^[A-Za-z][0-9A-Za-z+.-]*:');
}

/** What comes before the first `mark`, or all of the text. */
export function before(text: string, mark: string): string {
  return text.substring(0, (text + mark).indexOf(mark));
}

/** `blame` is the kind of the error for one that is malformed. */
export function parseUrl(text: string, blame: ClientError['kind']): Url {
  const scheme = before(text, ':').toLowerCase();
  const rest = before(text, '#').substring(scheme.length + 3);
  const authority = before(before(rest, '?'), '/').toLowerCase();
  const host = authority.startsWith('[') ? `${before(authority, ']')}]` : before(authority, ':');
  const portText = authority.substring(host.length);
  const usualPort = scheme === 'https' ? 443 : 80;
  const port = portText === '' ? usualPort : matches(portText, '^:[0-9]+$') ? toNumber(portText.substring(1)) : 0;
  // The message must not repeat a password.
  if (authority.indexOf('@') >= 0) throw clientError(blame, 'a URL may not hold a user or a password');
  if (
    !matches(text.toLowerCase(), '^http://|^https://') ||
    !matches(host, '^[0-9a-z._-]+$|^\\x5b[0-9a-f:.]+\\x5d$') ||
    !authority.startsWith(host) ||
    host.length > LONGEST_HOST ||
    port < 1 ||
    port > 65535
  ) {
    throw clientError(blame, `${toJson(text)} is not like "http://host:80/path"`);
  }
  const target = encodePercent(rest.substring(authority.length), '[^!#-;=?-~]');
  const shown = port === usualPort ? host : `${host}:${port}`;
  return {
    _isSecure: scheme === 'https',
    _host: host.startsWith('[') ? host.substring(1, host.length - 1) : host,
    _port: port,
    _authority: shown,
    _origin: `${scheme}://${shown}`,
    _target: target.startsWith('/') ? target : `/${target}`,
  };
}

/** Where a `Location` leads (RFC 3986, section 5.2). */
export function resolveUrl(from: Url, location: string): Url {
  const reference = before(location, '#');
  const path = before(from._target, '?');
  let text = reference;
  if (reference.startsWith('//')) text = `${before(from._origin, ':')}:${reference}`;
  else if (reference.startsWith('/')) text = from._origin + reference;
  else if (reference === '') text = from._origin + from._target;
  else if (reference.startsWith('?')) text = from._origin + path + reference;
  else if (!hasScheme(reference)) text = from._origin + folderOf(path) + reference;
  const url = parseUrl(text, 'redirect');
  return parseUrl(url._origin + withoutDots(url._target), 'redirect');
}

/** Up to and with the last slash. */
export function folderOf(path: string): string {
  return `${path.split('/').slice(0, -1).join('/')}/`;
}

function withoutDots(target: string): string {
  const path = before(target, '?');
  const kept: string[] = [];
  for (const segment of path.split('/')) {
    if (segment === '..' && kept.length > 1) kept.pop();
    if (segment !== '..' && segment !== '.') kept.push(segment);
  }
  if (path.endsWith('/.') || path.endsWith('/..')) kept.push('');
  return kept.join('/') + target.substring(path.length);
}

export function encodeFields(fields: Fields): string {
  const pairs: string[] = [];
  for (const name in fields) {
    const given = fields[name];
    for (const value of typeof given === 'object' ? given : [given]) {
      if (value !== undefined) pairs.push(`${encodeField(name)}=${encodeField(`${value}`)}`);
    }
  }
  return pairs.join('&');
}

function encodeField(text: string): string {
  return encodePercent(text, '[^0-9A-Za-z_.~-]');
}
