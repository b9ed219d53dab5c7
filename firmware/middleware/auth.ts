import type { Rejection } from '../http/exchange';
import type { Middleware, Request } from '../http/types';
import { matches } from '../platform';
import { credentials, isSame } from './credentials';

export interface BasicAuthOptions {
  /** Passwords by user name. */
  users?: Record<string, string>;
  /** Asked about those who are not in `users`. Only `true` lets them in. */
  check?: (this: void, user: string, password: string, req: Request) => boolean;
  realm?: string;
}

export interface BearerAuthOptions {
  tokens?: string[];
  /** Asked about a token that is not in `tokens`. Only `true` lets it in. */
  check?: (this: void, token: string, req: Request) => boolean;
  realm?: string;
}

/**
 * Answers 401 unless the request has a user's name and password.
 *
 * @example
 * serve({ use: [basicAuth({ users: { admin: 'correct horse' } })] });
 */
export function basicAuth(options: BasicAuthOptions): Middleware {
  const pairs: string[] = [];
  for (const user in options.users ?? {}) {
    if (user.indexOf(':') >= 0) throw `the user name "${user}" has a colon`;
    pairs.push(`${user}:${required(options.users![user])}`);
  }
  const check = options.check;
  return demand(
    'basic ',
    pairs,
    check && ((pair, req) => check(pair.substring(0, pair.indexOf(':')), pair.substring(pair.indexOf(':') + 1), req)),
    `Basic ${realmOf(options.realm)}, charset="UTF-8"`,
  );
}

/**
 * Answers 401 unless the request has `Authorization: Bearer` with a token.
 *
 * @example
 * routes: { 'POST /open': [bearerAuth({ tokens: ['k7f2-9qxw-4mzt'] }), open] }
 */
export function bearerAuth(options: BearerAuthOptions): Middleware {
  const tokens = (options.tokens ?? []).map((token) => required(token));
  return demand('bearer ', tokens, options.check, `Bearer ${realmOf(options.realm)}`);
}

function required(secret: string | undefined): string {
  if (secret === undefined || secret === '') throw 'a password or token is empty';
  return secret;
}

function realmOf(realm: string | undefined): string {
  if (matches(realm ?? '', '[^ !#-\\x5b^-~]')) throw 'a realm is printable ASCII, with no quote, backslash or ]';
  return `realm="${realm ?? 'pinroute'}"`;
}

function demand(
  scheme: 'basic ' | 'bearer ',
  secrets: string[],
  check: BearerAuthOptions['check'],
  challenge: string,
): Middleware {
  if (secrets.length === 0 && !check) throw 'auth needs users, tokens or check';
  const middleware: Middleware = (req) => {
    const given = credentials(req.header('authorization') ?? '', scheme);
    let isKnown = false;
    for (const secret of secrets) isKnown = isSame(given, secret) || isKnown;
    // An async check returns a promise, which must not pass for a yes.
    if (isKnown || (given !== '' && (check?.(given, req) as unknown) === true)) return middleware;
    const problem = scheme === 'basic ' ? 'send a user name and password by Basic' : 'send a Bearer token';
    throw { _status: 401, _problem: problem, _lines: `WWW-Authenticate: ${challenge}\r\n` } satisfies Rejection;
  };
  return middleware;
}
