import { READ_HEADERS } from '../constants';
import { byteAt, matches, parseJson, textAt, toNumber } from '../platform';
import { reject, type Connection, type RequestState, type Target } from './exchange';
import { Byte } from './patterns';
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
  return (this._target[`:${name}`] ??= readParam(this._target, name));
}

function readParam(target: Target, name: string): string | number {
  const index = target._route?.[`:${name}`];
  const segments = target._segments!;
  if (index === undefined) throw `the route has no parameter "${name}"`;
  if (index < 0) return toNumber(segments[-index]);
  return decodePercent(name === '*' ? segments.slice(index).join('/') : segments[index]);
}

function query(this: RequestState, name: string): string | undefined {
  return this._target._query === undefined ? undefined : formValue(this._target._query, name);
}

function header(this: RequestState, name: string): string | undefined {
  const connection = this._connection;
  // By now the buffer may hold another client's head.
  if (connection._response?._request !== this) throw `header "${name}" was read after its request was over`;

  const buffer = connection._buffer;
  const lowerHead = textAt(buffer, 0, connection._fill).toLowerCase();
  const label = name.toLowerCase() + ':';
  let value: string | undefined;
  for (let at = lowerHead.indexOf('\n' + label); at >= 0; at = lowerHead.indexOf('\n' + label, at + 1)) {
    // Not `trim`, which takes bytes of UTF-8 for blanks.
    let from = at + 1 + label.length;
    let to = lowerHead.indexOf('\r', from);
    while (from < to && byteAt(buffer, from) <= Byte.Space) from++;
    while (from < to && byteAt(buffer, to - 1) <= Byte.Space) to--;
    const found = textAt(buffer, from, to);
    value = value === undefined ? found : value + (label === 'cookie:' ? '; ' : ', ') + found;
  }
  if (connection._dropped) {
    const mayBeLost = matches(label, READ_HEADERS)
      ? lowerHead.indexOf(`\n${label.slice(0, -1)}!:`) >= 0
      : value === undefined;
    if (mayBeLost) reject(431, `headers over limits.buffer; "${name}" may be lost`);
  }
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
