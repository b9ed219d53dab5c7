/** RFC 7616. */
import { bytesToHex, toHex } from '../text/encode';
import { md5 } from '../crypto/md5';
import { sha256 } from '../crypto/sha256';
import { listItems, replaceEach, trimBlanks } from '../text/text';
import { matches, milliseconds } from '../platform';
import { isHome, withHeader, type Call, type Layer } from './call';
import type { ClientPlugin } from './types';
import { before } from './url';

/** Its parameters by their names after a `=`, and its scheme under `=`. */
type Challenge = Record<string, string | undefined>;

interface Session {
  readonly _origin: string;
  readonly _challenge: Challenge;
  readonly _clientNonce: string;
  /** The hash that stands for the password. */
  readonly _secret: string;
  _uses: number;
}

/** Answers a Digest challenge of the client's own origin, and reuses it for later requests. */
export function digest(user: string, password: string): ClientPlugin {
  let session: Session | undefined;
  const signed = (call: Call): Call => (session?._origin === call._url._origin ? sign(call, session, user) : call);
  const layer: Layer = {
    _send: (call, done, next) => {
      if (!isHome(call)) return next(call, done);
      next(signed(call), (reply) => {
        const challenge = reply.status === 401 ? choose(reply.header('www-authenticate') ?? '') : undefined;
        if (!challenge) return done(reply);
        session = startSession(call._url._origin, challenge, user, password);
        next(signed(call), done);
      });
    },
  };
  return layer;
}

function parseChallenges(header: string): Challenge[] {
  const challenges: Challenge[] = [];
  for (const item of splitOutsideQuotes(header)) {
    let text = trimBlanks(item);
    if (!matches(text, '^[^ =]+ *=')) {
      challenges.push({ '=': before(text, ' ').toLowerCase() });
      text = text.substring(before(text, ' ').length);
    }
    const name = before(text, '=');
    const value = trimBlanks(text.substring(name.length + 1));
    if (name !== '' && challenges.length > 0)
      challenges[challenges.length - 1][`=${trimBlanks(name).toLowerCase()}`] = unquote(value);
  }
  return challenges;
}

function splitOutsideQuotes(header: string): string[] {
  const items: string[] = [];
  let isQuoted = false;
  for (const part of header.split(',')) {
    if (isQuoted) items[items.length - 1] += `,${part}`;
    else items.push(part);
    if (replaceEach(replaceEach(part, '\\\\', ''), '\\"', '').split('"').length % 2 === 0) isQuoted = !isQuoted;
  }
  return items;
}

function unquote(value: string): string {
  if (!value.startsWith('"')) return value;
  return value
    .slice(1, -1)
    .split('\\\\')
    .map((part) => replaceEach(part, '\\', ''))
    .join('\\');
}

function quote(text: string): string {
  return `"${replaceEach(replaceEach(text, '\\', '\\\\'), '"', '\\"')}"`;
}

function algorithmOf(challenge: Challenge): string {
  return (challenge['=algorithm'] ?? 'MD5').toLowerCase();
}

/** The strongest that can be answered. */
function choose(header: string): Challenge | undefined {
  const usable = parseChallenges(header).filter(
    (each) =>
      each['='] === 'digest' &&
      each['=nonce'] !== undefined &&
      matches(algorithmOf(each), '^md5$|^md5-sess$|^sha-256$|^sha-256-sess$') &&
      listItems(each['=qop'] ?? 'auth').indexOf('auth') >= 0,
  );
  return usable.filter((each) => algorithmOf(each).startsWith('sha'))[0] ?? usable[0];
}

function hash(challenge: Challenge, text: string): string {
  return bytesToHex(algorithmOf(challenge).startsWith('sha') ? sha256(text) : md5(text));
}

function startSession(origin: string, challenge: Challenge, user: string, password: string): Session {
  const nonce = challenge['=nonce']!;
  const secret = hash(challenge, `${user}:${challenge['=realm'] ?? ''}:${password}`);
  // A board has no random numbers. Without the password, nobody can foresee this one.
  const clientNonce = hash(challenge, `${milliseconds()}:${secret}`).substring(0, 16);
  const isPerSession = algorithmOf(challenge).endsWith('-sess');
  return {
    _origin: origin,
    _challenge: challenge,
    _clientNonce: clientNonce,
    _secret: isPerSession ? hash(challenge, `${secret}:${nonce}:${clientNonce}`) : secret,
    _uses: 0,
  };
}

function sign(call: Call, session: Session, user: string): Call {
  const challenge = session._challenge;
  const nonce = challenge['=nonce']!;
  const count = `0000000${toHex(++session._uses).toLowerCase()}`.slice(-8);
  const hasQop = challenge['=qop'] !== undefined;
  const request = hash(challenge, `${call._method}:${call._url._target}`);
  const middle = hasQop ? `${count}:${session._clientNonce}:auth:` : '';
  const response = hash(challenge, `${session._secret}:${nonce}:${middle}${request}`);
  let value = `Digest username=${quote(user)}, realm=${quote(challenge['=realm'] ?? '')}, nonce=${quote(nonce)}`;
  value += `, uri=${quote(call._url._target)}, response="${response}"`;
  if (challenge['=algorithm'] !== undefined) value += `, algorithm=${challenge['=algorithm']}`;
  if (challenge['=opaque'] !== undefined) value += `, opaque=${quote(challenge['=opaque'])}`;
  if (hasQop) value += `, qop=auth, nc=${count}, cnonce="${session._clientNonce}"`;
  return withHeader(call, 'Authorization', value);
}
