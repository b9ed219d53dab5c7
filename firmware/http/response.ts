import { PIECE_SIZE } from '../constants';
import { log, matches, toJson, write } from '../platform';
import {
  Phase,
  type ClientSocket,
  type Connection,
  type Rejection,
  type RequestState,
  type ResponseState,
  type Sendable,
  type Source,
} from './exchange';
import { AfterTarget } from './parser-state';
import { Pattern } from './patterns';

export const enum ContentType {
  Json = 'application/json',
  Text = 'text/plain; charset=utf-8',
}

/** @resident */
export function createResponse(req: RequestState): ResponseState {
  return {
    _connection: req._connection,
    _request: req,
    statusCode: 200,
    _afterHandler: undefined,
    _isPlain: req.method !== 'HEAD',
    send,
    status,
    header,
  };
}

/**
 * Whether a reply is still wanted.
 * @resident
 */
export function isPending(res: ResponseState): boolean {
  return res._connection._response === res && res._connection._phase === Phase.Handler;
}

function status(this: ResponseState, code: number): ResponseState {
  if (!matches(`${code}`, '^[2-5][0-9][0-9]$')) throw `status ${toJson(code)} is not from 200 to 599`;
  this.statusCode = code;
  return this;
}

function header(this: ResponseState, name: string, value: string): ResponseState {
  const lowerName = name.toLowerCase();
  const text = `${value}`;
  if (name === '' || matches(name, Pattern.NotToken) || matches(text, Pattern.NotFieldValue)) {
    throw `header ${toJson(name)} has a forbidden byte`;
  }
  if (lowerName === 'content-length' || lowerName === 'transfer-encoding') throw `${name} is set by the server`;
  this._isPlain = false;
  if (lowerName === 'content-type') this._type = text;
  else if (lowerName !== 'connection') this._headers = `${this._headers ?? ''}${name}: ${text}\r\n`;
  else if (text.toLowerCase() === 'close' && isPending(this)) closeAfterReply(this._connection);
  return this;
}

function send(this: ResponseState, body?: unknown): void {
  try {
    if (typeof body === 'string') reply(this, ContentType.Text, body);
    else if (body !== undefined && !isSpecial(body)) reply(this, ContentType.Json, toJson(body));
    else sendSpecial(this, body as Special | undefined);
  } catch (error) {
    fail(this, error);
  }
}

export type Special = Partial<PromiseLike<unknown> & Source & Sendable>;

/** @resident */
export function isSpecial(body: Special | null): boolean {
  return typeof body === 'object' && body !== null && (body.then ?? body._piece ?? body._send) !== undefined;
}

function sendSpecial(res: ResponseState, body: Special | undefined): void {
  if (body === undefined) reply(res, ContentType.Text, '');
  else if (typeof body._piece === 'function') reply(res, ContentType.Text, '', body as Source);
  else if (body._send && typeof body._send === 'function') body._send(body as never, res);
  else if (typeof body.then !== 'function') reply(res, ContentType.Json, toJson(body));
  else {
    (body as PromiseLike<unknown>).then(
      (value) => {
        if (value !== undefined && value !== res) res.send(value);
      },
      (error: unknown) => fail(res, error),
    );
  }
}

/** @resident */
export function reply(res: ResponseState, type: ContentType, text: string, source?: Source): void {
  const connection = res._connection;
  if (res._afterHandler) runAfterHandler(res, res._afterHandler);
  if (!isPending(res)) return;
  if (connection._attached && connection._attached._rewrite)
    text = connection._attached._rewrite(res._type ?? type, text, !source);
  const size = text.length;
  startWriting(
    connection,
    // The usual reply, in one expression.
    res._isPlain && !source && size <= PIECE_SIZE && res.statusCode === 200
      ? `HTTP/1.1 200 OK\r\nContent-Type: ${type}\r\nContent-Length: ${size}\r\n${connectionLine(res)}\r\n${text}`
      : firstWrite(res, type, text, source),
  );
}

/** @resident */
function connectionLine(res: ResponseState): string {
  return !res._connection._keepAlive
    ? 'Connection: close\r\n'
    : res._request._fields[AfterTarget.MinorVersion] === '0'
      ? 'Connection: keep-alive\r\n'
      : '';
}

/** Innermost first. One that sends a reply of its own runs the rest from there. */
function runAfterHandler(res: ResponseState, hooks: (() => void)[]): void {
  while (hooks.length > 0 && isPending(res)) hooks.pop()!();
}

/** The head of any reply, with the body if that is short. A longer one is left for the socket to ask for. */
function firstWrite(res: ResponseState, type: ContentType, text: string, source: Source | undefined): string {
  if (source && source._switchProtocol) return source._switchProtocol(source as never, res);
  const code = ((res._connection._socket as ClientSocket)._status = res.statusCode);
  const size = source ? source._size : text.length;
  const hasContent = code !== 204 && code !== 304;
  // The reason phrase is optional, and a table of them is not worth its flash.
  let head = `HTTP/1.1 ${code} ${code === 200 ? 'OK' : ''}\r\n`;
  if (hasContent) {
    head += `Content-Type: ${res._type ?? type}\r\n`;
    if (size !== undefined) head += `Content-Length: ${size}\r\n`;
    else if (source!._framing !== undefined) head += source!._framing;
    else closeAfterReply(res._connection);
  }
  head += `${res._headers ?? ''}${connectionLine(res)}\r\n`;
  res._headers = res._type = undefined;
  if (!hasContent || res._request.method === 'HEAD') return head;
  if (!source && text.length <= PIECE_SIZE) return head + text;
  res._connection._source = source ?? {
    _piece: (index) => text.substring(index * PIECE_SIZE, (index + 1) * PIECE_SIZE),
  };
  return head;
}

export function closeAfterReply(connection: Connection): void {
  connection._keepAlive = undefined;
}

/** Answers for a handler that threw. What it had prepared is dropped, and the cause goes only to the log. */
export function fail(res: ResponseState, error: unknown): void {
  const isRejection = typeof error === 'object' && (error as Rejection | null)?._status !== undefined;
  const rejection = isRejection ? (error as Rejection) : undefined;
  if (!rejection) log(`pinroute: ${res._request.method} ${toJson(res._request.path)} failed: ${error as string}`);
  if (!rejection && typeof error === 'object' && typeof (error as Error | null)?.stack === 'string')
    log((error as Error).stack!);
  if (!isPending(res)) return;
  res._headers = res._type = undefined;
  res.statusCode = rejection ? rejection._status : 500;
  if (rejection && rejection._lines !== undefined) res._headers = rejection._lines;
  const message = rejection ? rejection._problem : "the handler failed; see the board's log";
  const attached = res._connection._attached;
  if (attached && attached._failure) attached._failure(res, message, rejection ? undefined : error);
  res.send({ error: message });
}

/** @resident */
export function startWriting(connection: Connection, text: string): void {
  connection._phase = Phase.Write;
  connection._waited = 0;
  if (connection._attached && connection._attached._output) connection._attached._output(text);
  else write(connection._socket!, text);
}
