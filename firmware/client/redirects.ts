import { matches } from '../platform';
import { clientError, copyCall, type Call, type Done, type Send } from './call';
import { resolveUrl } from './url';

/** Any other header may be a credential. */
const HARMLESS = '^accept|^content-type:|^range:|^user-agent:';

export function follow(call: Call, most: number, send: Send, done: Done, count?: number): void {
  send(call, (reply) => {
    const location = most > 0 && matches(`${reply.status}`, '^30[12378]$') ? reply.header('location') : undefined;
    if (location === undefined) return done(reply);
    if (count === most) throw clientError('redirect', `more than ${most} redirects`);
    follow(redirected(call, reply.status, location), most, send, done, (count ?? 0) + 1);
  });
}

function redirected(call: Call, status: number, location: string): Call {
  const next = copyCall(call);
  next._url = resolveUrl(call._url, location);
  if (call._url._isSecure && !next._url._isSecure) {
    throw clientError('redirect', `${call._url._origin} redirects from HTTPS to ${next._url._origin}`);
  }
  if (next._url._origin !== call._url._origin) {
    next._lines = next._lines.filter((line) => matches(line.toLowerCase(), HARMLESS));
  }
  // As browsers do.
  if (status === 303 ? call._method !== 'HEAD' : status < 303 && call._method === 'POST') {
    next._method = 'GET';
    next._body = undefined;
    next._lines = next._lines.filter((line) => !line.toLowerCase().startsWith('content-'));
  }
  return next;
}
