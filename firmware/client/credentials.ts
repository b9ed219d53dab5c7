import { toBase64 } from '../platform';
import { clientError, isHome, withHeader, type Layer } from './call';
import type { ClientPlugin } from './types';

/** Sends a user and a password with every request to the client's own origin. */
export function basic(user: string, password: string): ClientPlugin {
  if (user.indexOf(':') >= 0) throw clientError('usage', "with Basic, a user's name cannot have a colon");
  return authorising(`Basic ${toBase64(`${user}:${password}`)}`);
}

/** Sends a token, such as another board's password, with every request to the client's own origin. */
export function bearer(token: string): ClientPlugin {
  return authorising(`Bearer ${token}`);
}

function authorising(value: string): Layer {
  return { _send: (call, done, next) => next(isHome(call) ? withHeader(call, 'Authorization', value) : call, done) };
}
