import { parseJson, textAt, toNumber } from '../platform';
import { reject, type Connection, type RequestState, type Target } from './exchange';
import { mayBeLost, readHeader } from './header';
import { decodePercent, formValue } from './percent';

export function createRequest(connection: Connection, target: Target): RequestState {
  return {
    _target: target,
    _connection: connection,
    method: target._method,
    path: target._path,
    // The build takes out those that the app never names.
    param,
    query,
    header,
    body,
    json,
  };
}

function param(this: RequestState, name: string): string | number {
  return this._target[`:${name}`] ?? readParam(this._target, name);
}

function readParam(target: Target, name: string): string | number {
  const index = target._route?.[`:${name}`];
  const segments = target._segments!;
  if (index === undefined) throw `the route has no parameter "${name}"`;
  const text = name === '*' ? segments.slice(index).join('/') : segments[index < 0 ? -index : index];
  return (target[`:${name}`] = index < 0 ? toNumber(text) : text.indexOf('%') < 0 ? text : decodePercent(text));
}

function query(this: RequestState, name: string): string | undefined {
  return this._target._query === undefined ? undefined : formValue(this._target._query, name);
}

function header(this: RequestState, name: string): string | undefined {
  const connection = this._connection;
  // By now the buffer may hold another client's head.
  if (connection._response?._request !== this) throw `header "${name}" was read after its request was over`;

  const lowerHead = textAt(connection._buffer, 0, connection._fill).toLowerCase();
  const value = readHeader(lowerHead, name, (from, to) => textAt(connection._buffer, from, to));
  if (connection._dropped && mayBeLost(lowerHead, name, value))
    reject(431, `headers over limits.buffer; "${name}" may be lost`);
  return value;
}

function body(this: RequestState): string {
  return this._target._body ?? '';
}

function json(this: RequestState): unknown {
  try {
    return parseJson(this._target._body ?? '');
  } catch {
    return reject(400, 'the body is not valid JSON');
  }
}
