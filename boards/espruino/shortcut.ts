/**
 * Answers a client that keeps to one route with as few statements as can be. The build marks the handlers for which
 * that cannot show: with no middleware before them, they read nothing but parameters and query, and only return.
 * The handler runs for every request. What is remembered is one head and one reply, of at most a piece each.
 */
import { PIECE_SIZE } from '../../firmware/constants';
import { drained, receive } from '../../firmware/http/connection';
import { dispatch } from '../../firmware/http/dispatch';
import { hooks, Phase, type Connection, type RequestState, type Target } from '../../firmware/http/exchange';
import { createRequest } from '../../firmware/http/request';
import { ContentType, isSpecial, type Special } from '../../firmware/http/response';
import type { Socket } from '../../firmware/platform';
import type { EspruinoSocket } from './api';
import { textAt } from './bytes';
import { restoreBytes } from './json';

interface Marked {
  (req: RequestState): unknown;
  _isSimple?: boolean;
  /** The last segment's parameter, if every word in its place leads to this route too. */
  _varies?: `:${string}`;
}

interface Shortcut {
  _head: string;
  readonly _connection: Connection;
  readonly _handler: Marked;
  readonly _request: RequestState;
  _json?: string;
  _kind?: string;
  _reply?: string;
  /** The head around the last segment. */
  readonly _before: string;
  readonly _after: string;
  readonly _from: number;
  readonly _afterLength: number;
  /** The longest piece that is still within the limits, or 0 if the segment may not change. */
  readonly _longest: number;
  readonly _word: RegExp;
  readonly _isNumber: boolean;
  readonly _target: Target;
  readonly _name?: `:${string}`;
  /** As a literal, it would be read anew at each call. */
  readonly _jsonHead: string;
}

interface ShortSocket extends EspruinoSocket {
  _lastHandler?: Marked;
  _shortcut?: Shortcut;
}

const LONGEST_WORD = 15;

export function markSimple(handler: Marked, varies?: `:${string}`): Marked {
  hooks._idle = offerShortcut;
  handler._isSimple = true;
  handler._varies = varies;
  return handler;
}

function offerShortcut(connection: Connection): void {
  const socket = connection._socket as ShortSocket;
  const target = connection._repeatable;
  const handler = target && (target._chain[0] as unknown as Marked);
  // Setting up takes longer than one request, so it waits for a second.
  const isDue = handler && handler === socket._lastHandler && handler._isSimple && target._isPlain;
  socket._lastHandler = handler;
  if (isDue && connection._fill <= PIECE_SIZE) enter(socket, connection, target, handler);
}

function enter(socket: ShortSocket, connection: Connection, target: Target, handler: Marked): void {
  const head = textAt(connection._buffer, 0, connection._fill);
  const path = head.substring(0, connection._targetEnd).split('?')[0];
  const from = path.lastIndexOf('/') + 1;
  const rest = head.length - path.length + from;
  const { buffer, head: headLimit, target: targetLimit } = connection._limits;
  const targetRoom = targetLimit - (connection._targetEnd - connection._methodEnd - 1);
  const isNumber = handler._varies !== undefined && target._route![handler._varies]! < 0;
  socket._shortcut = {
    _head: head,
    _connection: connection,
    _handler: handler,
    _request: createRequest(connection, target),
    _json: undefined,
    _kind: undefined,
    _reply: undefined,
    _before: head.substring(0, from),
    _after: head.substring(path.length),
    _from: from,
    _afterLength: head.length - path.length,
    _longest: handler._varies
      ? Math.min(buffer, headLimit, head.length + targetRoom, rest + (isNumber ? LONGEST_WORD : PIECE_SIZE))
      : 0,
    _word: isNumber ? /^\d+$/ : /^[\w-]+$/,
    _isNumber: isNumber,
    _target: target,
    _name: handler._varies,
    _jsonHead: `HTTP/1.1 200 OK\r\nContent-Type: ${ContentType.Json}\r\nContent-Length: `,
  };
  socket.removeAllListeners('drain');
  listenWith(socket, receiveSame);
}

function listenWith(socket: ShortSocket, listener: (this: never, piece: string) => void): void {
  socket.removeAllListeners('data');
  socket.on('data', listener as never);
}

function receiveSame(this: ShortSocket, piece: string): void {
  const shortcut = this._shortcut!;
  if (this.dSnd || piece !== shortcut._head) return startVarying(this, piece);
  shortcut._connection._waited = 0;
  try {
    const value = shortcut._handler(shortcut._request);
    const json = JSON.stringify(value);
    if (json === shortcut._json && typeof value === shortcut._kind && !(value as PromiseLike<unknown>).then)
      this.write(shortcut._reply!);
    else answer(this, shortcut, value, json);
  } catch (error) {
    rethrow(this, error);
  }
}

function startVarying(socket: ShortSocket, piece: string): void {
  listenWith(socket, receiveVarying);
  receiveVarying.call(socket, piece);
}

/**
 * Takes a head that differs only in the last segment, and writes the usual reply itself: an object, whose JSON has no
 * escapes. It is one function, because two more calls would cost a seventh of the speed.
 */
function receiveVarying(this: ShortSocket, piece: string): void {
  const shortcut = this._shortcut!;
  const word = piece.substring(shortcut._from, piece.length - shortcut._afterLength);
  if (
    this.dSnd ||
    piece.length > shortcut._longest ||
    piece !== shortcut._before + word + shortcut._after ||
    !shortcut._word.test(word)
  )
    return leaveWith(this, piece);
  // Without the point, Espruino takes a leading zero for octal.
  shortcut._target[shortcut._name!] = shortcut._isNumber ? +(word + '.0') : word;
  shortcut._head = piece;
  shortcut._connection._waited = 0;
  try {
    const value = shortcut._handler(shortcut._request) as Special;
    const json = JSON.stringify(value);
    if (
      typeof value !== 'object' ||
      !value ||
      value.then ||
      value._send ||
      json.indexOf('\\') >= 0 ||
      json.length > PIECE_SIZE
    )
      answer(this, shortcut, value, json);
    else this.write(shortcut._jsonHead + json.length + '\r\n\r\n' + json);
  } catch (error) {
    rethrow(this, error);
  }
}

function answer(socket: ShortSocket, shortcut: Shortcut, value: unknown, json: string | undefined): void {
  const isText = typeof value === 'string';
  if (
    json === undefined ||
    value === undefined ||
    value === null ||
    isSpecial(value as object) ||
    json.length > PIECE_SIZE
  )
    return giveUp(socket, value);
  const text = isText ? value : restoreBytes(json);
  shortcut._json = json;
  shortcut._kind = typeof value;
  shortcut._reply = `HTTP/1.1 200 OK\r\nContent-Type: ${isText ? ContentType.Text : ContentType.Json}\r\nContent-Length: ${text.length}\r\n\r\n${text}`;
  socket.write(shortcut._reply);
}

/** This handler's replies are not for the shortcut. */
function giveUp(socket: ShortSocket, value: unknown): void {
  socket._shortcut!._handler._isSimple = false;
  handOver(socket, () => value);
}

function rethrow(socket: ShortSocket, error: unknown): void {
  handOver(socket, () => {
    throw error;
  });
}

/** Has the core answer, as if the handler had just run there. */
function handOver(socket: ShortSocket, outcome: () => unknown): void {
  const { _connection: connection, _request: req, _head: head } = socket._shortcut!;
  leave(socket);
  req._target._path = head.split(' ')[1].split('?')[0];
  req._target._chain = [outcome];
  dispatch(connection, req._target);
}

function leaveWith(socket: ShortSocket, piece: string): void {
  leave(socket);
  receive.call(socket as Socket, piece);
}

function leave(socket: ShortSocket): void {
  const connection = socket._shortcut!._connection;
  socket._shortcut = socket._lastHandler = connection._repeatable = undefined;
  if (socket.dSnd) connection._phase = Phase.Write;
  listenWith(socket, receive);
  socket.on('drain', drained);
}
