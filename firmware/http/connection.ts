/** One connection's life: it reads a request, waits for the reply, writes it out, and starts again. */
import { BACKLOG_LIMIT, KNOWS_USUAL_HEADS, REMEMBERS_REQUESTS } from '../constants';
import { close, holdsAt, type Socket } from '../platform';
import { dispatch } from './dispatch';
import { ConnectionLine, hooks, Phase, type Connection, type Target } from './exchange';
import { parse } from './parser';
import { Flag, refuse, Stage } from './parser-state';
import { ContentType, fail, startWriting } from './response';
import { readTarget } from './target';
import { takeUsualHead } from './usual';

export function receive(this: Socket, piece: string): void {
  const connection = this._owner as Connection | undefined;
  if (!connection) return;
  connection._lastActive = ++connection._server._activity;
  // A client that polls sends the same bytes again, and all that was found out about them still holds.
  if (
    REMEMBERS_REQUESTS &&
    connection._phase === Phase.Idle &&
    connection._repeatable &&
    piece.length === connection._fill &&
    holdsAt(connection._buffer, 0, piece)
  ) {
    dispatch(connection, connection._repeatable);
  } else {
    take(connection, piece);
  }
}

function take(connection: Connection, piece: string): void {
  // Not from inside `consume`, whose variables would be held while the handler runs.
  const isUsual = KNOWS_USUAL_HEADS && connection._phase <= Phase.Idle && takeUsualHead(connection, piece);
  const target = isUsual ? readTarget(connection) : consume(connection, piece);
  if (REMEMBERS_REQUESTS && isUsual) connection._repeatable = target!;
  if (target) dispatch(connection, target);
}

/** Returns a request's target once that request is whole. */
function consume(connection: Connection, piece: string): Target | void {
  if (connection._guest && connection._guest._take) return connection._guest._take(connection._guest as never, piece);
  if (connection._discarding) return;
  if (connection._phase > Phase.Request) {
    // Sockets cannot be paused. A client too far ahead loses its connection after this reply, and
    // must send the unanswered requests again, as it would after any close.
    const backlog = connection._backlog ?? '';
    if (backlog.length > Math.min(connection._limits.body, BACKLOG_LIMIT) + connection._limits.buffer)
      connection._discarding = Flag.On;
    connection._backlog = connection._discarding ? undefined : backlog + piece;
    return;
  }

  if (REMEMBERS_REQUESTS) connection._repeatable = connection._isUsual = undefined;
  const length = piece.length;
  let at = 0;
  do {
    const from = at;
    const stage = connection._stage;
    at = parse(connection, piece, at);
    if (hooks._claimBody && stage <= Stage.Head && connection._stage > Stage.Head) {
      if (hooks._claimBody(connection, piece, at)) return;
    }
    if (stage === Stage.Body || stage === Stage.ChunkData) {
      // With `+=`, Espruino does not copy what it has so far.
      connection._body ??= '';
      connection._body += piece.substring(from, at);
    }
    if (connection._stage === Stage.Done || connection._expectsContinue) {
      if (at < length) connection._backlog = piece.substring(at);
      if (connection._expectsContinue) {
        connection._expectsContinue = undefined;
        return startWriting(connection, 'HTTP/1.1 100 Continue\r\n\r\n');
      }
      const target = readTarget(connection);
      if (REMEMBERS_REQUESTS && stage <= Stage.Head && !connection._dropped) connection._repeatable = target;
      return target;
    }
    if (connection._stage >= Stage.Malformed) return sendRefusal(connection);
  } while (at < length);

  if (connection._phase !== Phase.Request && connection._fill > 0) {
    connection._phase = Phase.Request;
    connection._waited = 0;
  }
}

/** The next request's start cannot be found after this, so the connection ends. */
function sendRefusal(connection: Connection): void {
  const body = `{"error":"${connection._problem!}"}`;
  const headers = `Content-Type: ${ContentType.Json}\r\nContent-Length: ${body.length}\r\n${ConnectionLine.Close}`;
  connection._discarding = Flag.On;
  connection._problem = connection._body = undefined;
  startWriting(connection, `HTTP/1.1 ${connection._stage} \r\n${headers}\r\n${body}`);
}

/** Only one write is ever outstanding, so this means that all of it has gone. */
export function drained(this: Socket): void {
  const connection = this._owner as Connection | undefined;
  if (!connection) return close(this);
  if (connection._interim) return connection._interim(connection);
  connection._response = undefined;
  connection._waited = 0;
  if (
    connection._stage === Stage.Done &&
    connection._keepAlive &&
    !connection._source &&
    !connection._discarding &&
    connection._backlog === undefined
  ) {
    connection._phase = Phase.Idle;
    if (hooks._idle) hooks._idle(connection);
  } else {
    carryOn(connection);
  }
}

/** What follows a write, other than waiting for the next request. */
function carryOn(connection: Connection): void {
  const source = connection._source;
  if (source) {
    const index = source._nextPiece ?? 0;
    const piece = source._piece(index, source);
    connection._phase = Phase.Stream;
    if (piece === undefined) return;
    source._nextPiece = index + 1;
    if (piece !== '') return startWriting(connection, piece);
  }

  // If the request is not whole, what went out was a refusal or 100 Continue.
  const isAnswered = connection._stage === Stage.Done;
  const backlog = connection._backlog;
  connection._source = connection._backlog = undefined;
  if (connection._discarding || (isAnswered && !connection._keepAlive)) {
    // Closing with input unread would reset the connection, and could cost the client the reply.
    if (!connection._discarding && backlog === undefined) return release(connection);
    connection._discarding = Flag.On;
    connection._phase = Phase.Linger;
  } else {
    connection._phase = isAnswered ? Phase.Idle : Phase.Request;
    if (backlog !== undefined) take(connection, backlog);
  }
}

/** Tells an open-ended reply that its source has more. If a write is under way, it will ask by itself. */
export function resume(connection: Connection): void {
  if (connection._phase === Phase.Stream) carryOn(connection);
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
      (connection._guest && connection._guest._stalled) ?? {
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

/** Closes the socket and frees the slot, leaving nothing of this client for the next. */
export function release(connection: Connection): void {
  const socket = connection._socket!;
  socket._owner = connection._socket = connection._response = connection._body = connection._backlog = undefined;
  connection._source = connection._discarding = connection._interim = undefined;
  if (REMEMBERS_REQUESTS) connection._repeatable = connection._isUsual = undefined;
  connection._stage = Stage.Done;
  close(socket);
  if (connection._guest) connection._guest._gone(connection._guest as never);
}
