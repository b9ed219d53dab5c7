/** One connection's life: it reads a request, waits for the reply, writes it out, and starts again. */
import { BACKLOG_LIMIT, KNOWS_CALLERS } from '../constants';
import { close, matches, textAt, type Socket } from '../platform';
import { learnCaller, recallHead } from './callers';
import { dispatch } from './dispatch';
import { everyRequest, Phase, type Connection, type Source } from './exchange';
import { parse, readBody } from './parser';
import { Flag, refuse, Stage } from './parser-state';
import { Pattern } from './patterns';
import { beginExchange } from './request';
import { ContentType, fail, startWriting } from './response';

export function receive(this: Socket, piece: string): void {
  const connection = this._owner as Connection | undefined;
  if (!connection) return;
  connection._lastActive = ++connection._server._activity;
  if (connection._phase > Phase.Request) return setAside(connection, piece);
  const at = KNOWS_CALLERS && connection._stage === Stage.Done ? recallHead(connection, piece) : 0;
  if (at === piece.length && connection._stage === Stage.Done) dispatch(connection);
  else takeRest(connection, piece, at, at > 0);
}

/**
 * Takes `piece` from `at` on, until the request is whole or must be answered.
 * @resident
 */
function takeRest(connection: Connection, piece: string, at: number, hasNewHead: boolean): void {
  for (const length = piece.length; ;) {
    if (connection._response) {
      if (connection._stage === Stage.Done) {
        if (at < length) connection._backlog = piece.substring(at);
        return dispatch(connection);
      }
      if (hasNewHead && everyRequest._head && everyRequest._head(connection, piece, at)) return;
    }
    if (at === length || connection._stage >= Stage.Malformed || connection._expectsContinue)
      return awaitRest(connection, piece.substring(at));
    hasNewHead = !connection._response;
    at = hasNewHead ? takeHead(connection, piece, at) : takeBody(connection, piece, at);
  }
}

/** @resident */
function takeHead(connection: Connection, piece: string, from: number): number {
  const at = parse(connection, piece, from);
  const stage = connection._stage;
  if (stage === Stage.Head || (stage >= Stage.Malformed && stage !== Stage.BodyTooLarge)) return at;
  const line = textAt(connection._buffer, 0, connection._targetEnd);
  const fields = textAt(connection._buffer, connection._targetEnd, connection._fill);
  const note = KNOWS_CALLERS ? learnCaller(connection, fields) : 0;
  beginExchange(connection, line, matches(line, Pattern.PlainLine), fields, note);
  if (connection._dropped) connection._response!._request._isThinned = Flag.On;
  return at;
}

/** @resident */
function takeBody(connection: Connection, piece: string, from: number): number {
  const isData = connection._stage <= Stage.ChunkData;
  const at = readBody(connection, piece, from);
  // With `+=`, Espruino does not copy what it has so far.
  if (isData) connection._response!._request._body += piece.substring(from, at);
  return at;
}

/** For a request that is not whole. */
function awaitRest(connection: Connection, unread: string): void {
  if (connection._stage >= Stage.Malformed) return sendRefusal(connection);
  if (connection._expectsContinue) {
    connection._expectsContinue = undefined;
    if (unread !== '') connection._backlog = unread;
    startWriting(connection, 'HTTP/1.1 100 Continue\r\n\r\n');
  } else if (connection._phase !== Phase.Request && (connection._response || connection._fill > 0)) {
    connection._phase = Phase.Request;
    connection._waited = 0;
  }
}

/** For input that comes while a request is being answered. */
function setAside(connection: Connection, piece: string): void {
  if (connection._attached && connection._attached._input) return connection._attached._input(piece);
  if (connection._discarding) return;
  // Sockets cannot be paused. A client too far ahead loses its connection after this reply, and
  // must send the unanswered requests again, as it would after any close.
  const backlog = connection._backlog ?? '';
  if (backlog.length > Math.min(connection._limits.body, BACKLOG_LIMIT) + connection._limits.buffer)
    connection._discarding = Flag.On;
  connection._backlog = connection._discarding ? undefined : backlog + piece;
  if (connection._heard) connection._heard(connection._server);
}

/** The next request's start cannot be found after this, so the connection ends. */
function sendRefusal(connection: Connection): void {
  const body = `{"error":"${connection._problem!}"}`;
  const headers = `Content-Type: ${ContentType.Json}\r\nContent-Length: ${body.length}\r\nConnection: close\r\n`;
  connection._discarding = Flag.On;
  connection._problem = connection._response = undefined;
  startWriting(connection, `HTTP/1.1 ${connection._stage} \r\n${headers}\r\n${body}`);
}

/** Only one write is ever outstanding, so this means that all of it has gone. */
export function drained(this: Socket): void {
  const connection = this._owner as Connection | undefined;
  if (!connection) return close(this);
  if (connection._attached && connection._attached._output) return connection._attached._output();
  connection._waited = 0;
  // If the request is not whole, what went out was a refusal or 100 Continue.
  if (connection._stage === Stage.Done) connection._response = undefined;
  if (connection._source) sendNextPiece(connection, connection._source);
  else finishWriting(connection);
}

function sendNextPiece(connection: Connection, source: Source): void {
  const index = source._nextPiece ?? 0;
  const piece = source._piece(index, source);
  connection._phase = Phase.Stream;
  if (piece === undefined) return;
  source._nextPiece = index + 1;
  if (piece !== '') return startWriting(connection, piece);
  connection._source = undefined;
  finishWriting(connection);
}

/** @resident */
function finishWriting(connection: Connection): void {
  if (connection._discarding || connection._backlog !== undefined || connection._response) goOn(connection);
  else if (connection._keepAlive) connection._phase = Phase.Idle;
  else release(connection);
}

/** For a connection that has input left: unread, set aside, or still due. */
function goOn(connection: Connection): void {
  const backlog = connection._backlog;
  connection._backlog = undefined;
  if (connection._discarding || (!connection._response && !connection._keepAlive)) {
    // Closing with input unread would reset the connection, and could cost the client the reply.
    connection._discarding = Flag.On;
    connection._phase = Phase.Linger;
  } else {
    connection._phase = connection._response ? Phase.Request : Phase.Idle;
    if (backlog !== undefined) receive.call(connection._socket!, backlog);
  }
}

/** Tells an open-ended reply that its source has more. If a write is under way, it will ask by itself. */
export function resume(connection: Connection): void {
  if (connection._phase === Phase.Stream) sendNextPiece(connection, connection._source!);
}

export function closed(this: Socket): void {
  if (this._owner !== undefined) release(this._owner as Connection);
}

export function timeOut(connection: Connection): void {
  if (connection._waited < 0) {
    // Espruino has also stopped telling of this socket's data.
    refuse(connection, Stage.CutOff, 'the board ran out of memory');
    sendRefusal(connection);
  } else if (connection._phase === Phase.Handler) {
    fail(
      connection._response!,
      (connection._attached && connection._attached._timeout) ?? {
        _status: 504,
        _problem: 'no reply within timeouts.handler',
      },
    );
  } else if (connection._phase === Phase.Request) {
    refuse(connection, Stage.TooSlow, 'request not whole within timeouts.request');
    sendRefusal(connection);
  } else {
    release(connection);
  }
}

/**
 * Frees the slot, leaving nothing of this client for the next, and closes the socket.
 * @resident
 */
export function release(connection: Connection, staysOpen?: Flag): void {
  const socket = connection._socket!;
  const attached = connection._attached;
  socket._owner = connection._socket = connection._response = connection._backlog = undefined;
  connection._source = connection._discarding = connection._attached = undefined;
  connection._stage = Stage.Done;
  if (!staysOpen) close(socket);
  if (attached && attached._gone) attached._gone();
}
