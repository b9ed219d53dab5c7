import { matches, textAt } from '../platform';
import {
  ConnectionLine,
  reject,
  type Connection,
  type RequestState,
  type ResponseState,
  type Target,
} from './exchange';
import { isHttp10 } from './framing';
import { decodePercent } from './percent';
import { allowedMethods, findRoute } from './router';
import type { Middleware } from './types';

/** Reads the request line of a whole request, and looks its route up. */
export function readTarget(connection: Connection): Target {
  const buffer = connection._buffer;
  const server = connection._server;
  const http10 = isHttp10(connection);
  const path = textAt(buffer, connection._methodEnd + 1, connection._targetEnd);
  const method = textAt(buffer, 0, connection._methodEnd);
  const keepAlive = connection._keepAlive !== undefined;
  const target: Target = {
    _method: method,
    _isPlain: keepAlive && !http10 && method !== 'HEAD',
    _path: path,
    _body: connection._body,
    _chain: server._middleware,
    _connectionLine: keepAlive ? (http10 ? ConnectionLine.KeepAlive : ConnectionLine.None) : ConnectionLine.Close,
  };
  connection._body = undefined;
  try {
    if (path[0] !== '/' || path.indexOf('?') >= 0 || path.indexOf('%') >= 0) decodeTarget(target);
    target._segments = target._path.split('/');
    target._route = findRoute(server._routes, target._method, target._segments, 1);
    const own: Middleware[] = target._route ?? [(req, res) => noRoute(req as RequestState, res as ResponseState)];
    // Espruino's `concat` would take a route's parameters for items.
    target._chain = target._chain.length === 0 ? own : target._chain.concat(own.slice());
  } catch (error) {
    target._chain = [
      () => {
        throw error;
      },
    ];
  }
  return target;
}

/** Splits the query off the path and decodes the path. Rejects a target that is no URL. */
function decodeTarget(target: Target): void {
  let path = target._path;
  const mark = path.indexOf('?');
  if (mark >= 0) {
    target._query = path.substring(mark + 1);
    path = path.substring(0, mark);
  }
  if (path[0] !== '/' && (path !== '*' || target._method !== 'OPTIONS')) {
    if (!matches(path.toLowerCase(), '^http://[^/]|^https://[^/]')) reject(400, 'the URL must start with /');
    const slash = path.indexOf('/', 'https://'.length);
    path = slash < 0 ? '/' : path.substring(slash);
  }
  target._path = decodePercent(path, true);
}

function noRoute(req: RequestState, res: ResponseState): unknown {
  const allowed = allowedMethods(req._connection._server._routes, req._target._segments!);
  if (allowed === '' && req.path !== '*') {
    res.statusCode = 404;
    return res._notFound ? res._notFound(req, res) : { error: 'no such route' };
  }
  if (allowed !== '') res._headers = `${res._headers ?? ''}Allow: ${allowed}\r\n`;
  // A 204 goes out without its body.
  res.statusCode = req.method === 'OPTIONS' ? 204 : 405;
  return { error: `use ${allowed}` };
}
