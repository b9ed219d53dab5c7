import { FAVOURS_SPEED } from '../constants';
import { matches, parseJson, toNumber } from '../platform';
import { reject, type Connection, type RequestState } from './exchange';
import { mayBeLost, readHeader } from './header';
import { AfterTarget } from './parser-state';
import { decodePercent, formValue } from './percent';
import { createResponse } from './response';
import { findRoute, type Route } from './router';
import type { Middleware } from './types';

/**
 * Makes `req` and `res` for a whole head, and looks the route up. `line` has the method and the target.
 * @resident
 */
export function beginExchange(
  connection: Connection,
  line: string,
  isPlain: boolean,
  fields: string,
  note: number,
): void {
  const space = line.indexOf(' ');
  const server = connection._server;
  const req: RequestState = {
    _route: server._fallback,
    _segments: line.split('/'),
    _note: note,
    method: line.substring(0, space),
    _connection: connection,
    _url: undefined,
    _body: '',
    _fields: fields,
    path: line.substring(space + 1),
    // The build takes out those that the app never names.
    param,
    query,
    header,
    body,
    json,
  };
  if (isPlain || decodeTarget(req)) req._route = findRoute(server._routes, req._segments, 1) ?? req._route;
  if (server._keepsNone) connection._keepAlive = undefined;
  connection._attached = undefined;
  connection._response = createResponse(req);
}

/** Splits the query off the path and decodes the path. A target that is no URL gets a route that rejects it. */
function decodeTarget(req: RequestState): boolean {
  let path = (req._url = req.path);
  const mark = path.indexOf('?');
  if (mark >= 0) {
    req._query = path.substring(mark + 1);
    path = path.substring(0, mark);
  }
  try {
    if (path[0] !== '/' && (path !== '*' || req.method !== 'OPTIONS')) {
      if (!matches(path.toLowerCase(), '^http://[^/]|^https://[^/]')) reject(400, 'the URL must start with /');
      const slash = path.indexOf('/', 'https://'.length);
      path = slash < 0 ? '/' : path.substring(slash);
    }
    req.path = decodePercent(path, true);
  } catch (error) {
    req._route = [
      () => {
        throw error;
      },
    ] as Middleware[] as Route;
    return false;
  }
  req._segments = req.path.split('/');
  req._segments[0] = `${req.method} `;
  return true;
}

export function isHttp10(req: RequestState): boolean {
  return req._fields[AfterTarget.MinorVersion] === '0';
}

/** @resident */
function param(this: RequestState, name: string): string | number {
  const index = this._route[`:${name}`];
  return index !== undefined && index > 0 && this._url === undefined && name !== '*'
    ? this._segments[index]
    : decodeParam(this._segments, name, index);
}

/** @resident */
function decodeParam(segments: string[], name: string, index: number | undefined): string | number {
  if (index === undefined) throw `the route has no parameter "${name}"`;
  if (index < 0) return toNumber(segments[-index]);
  return decodePercent(name === '*' ? segments.slice(index).join('/') : segments[index]);
}

function query(this: RequestState, name: string): string | undefined {
  return this._query === undefined ? undefined : formValue(this._query, name);
}

function header(this: RequestState, name: string): string | undefined {
  if (this._connection._response?._request !== this) throw `header "${name}" was read after its request was over`;
  const lowerFields = FAVOURS_SPEED ? (this._lowerFields ??= this._fields.toLowerCase()) : this._fields.toLowerCase();
  const value = readHeader(this._fields, lowerFields, name);
  if (this._isThinned && mayBeLost(lowerFields, name, value))
    reject(431, `headers over limits.buffer; "${name}" may be lost`);
  return value;
}

function body(this: RequestState): string {
  return this._body;
}

function json(this: RequestState): unknown {
  try {
    return parseJson(this._body);
  } catch {
    return reject(400, 'the body is not valid JSON');
  }
}
