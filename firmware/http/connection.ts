/** One connection's life: it reads a request, waits for the reply, writes it out, and starts again. */
import { close, holds, type Socket } from '../platform';
import { dispatch } from './dispatch';
import { ConnectionLine, Phase, type Connection, type ResponseState } from './exchange';
import { parse } from './parser';
import { Flag, refuse, Stage } from './parser-state';
import { ContentType, fail, startWriting } from './response';
import { readTarget } from './target';

export function receive(this: Socket, piece: string): void {
  const connection = this._owner as Connection | undefined;
  if (!connection) return;
  connection._lastActive = ++connection._server._activity;
  // A client that polls sends the same bytes again, and all that was found out about them still holds.
  if (
    connection._phase === Phase.Idle &&
    connection._repeatable &&
    holds(connection._buffer, connection._fill, piece)
  ) {
    dispatch(connection, connection._repeatable);
  } else {
    consume(connection, piece);
  }
}

function consume(connection: Connection, piece: string): void {
  if (connection._discarding) return;
  if (connection._phase > Phase.Request) {
    // Sockets cannot be paused. A client too far ahead loses its connection after this reply, and
    // must send the unanswered requests again, as it would after any close.
    const backlog = connection._backlog ?? '';
    if (backlog.length > connection._limits.body + connection._limits.buffer) connection._discarding = Flag.On;
    connection._backlog = connection._discarding ? undefined : backlog + piece;
    return;
  }

  connection._repeatable = undefined;
  const length = piece.length;
  let at = 0;
  do {
    const from = at;
    const stage = connection._stage;
    at = parse(connection, piece, at);
    if (stage === Stage.Body || stage === Stage.ChunkData) {
      connection._body = (connection._body ?? '') + piece.substring(from, at);
    }
    if (connection._stage === Stage.Done || connection._expectsContinue) {
      if (at < length) connection._backlog = piece.substring(at);
      if (connection._expectsContinue) {
        connection._expectsContinue = undefined;
        return startWriting(connection, 'HTTP/1.1 100 Continue\r\n\r\n');
      }
      const target = readTarget(connection);
      if (stage <= Stage.Head && !connection._dropped) connection._repeatable = target;
      return dispatch(connection, target);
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
  const res = connection._response;
  if (res && !res._source && connection._keepAlive && !connection._discarding && connection._backlog === undefined) {
    connection._response = undefined;
    connection._phase = Phase.Idle;
    connection._waited = 0;
  } else {
    carryOn(connection, res);
  }
}

/** What follows a write, other than waiting for the next request. */
function carryOn(connection: Connection, res: ResponseState | undefined): void {
  if (res?._source) {
    const index = res._nextPiece ?? 0;
    const piece = res._source._piece(index);
    res._nextPiece = index + 1;
    if (piece !== '') return startWriting(connection, piece);
  }

  const backlog = connection._backlog;
  connection._response = connection._backlog = undefined;
  connection._waited = 0;
  if (connection._discarding || (res && !connection._keepAlive)) {
    // Closing with input unread would reset the connection, and could cost the client the reply.
    if (!connection._discarding && backlog === undefined) return release(connection);
    connection._discarding = Flag.On;
    connection._phase = Phase.Linger;
  } else {
    // Without a response, what went out was 100 Continue.
    connection._phase = res ? Phase.Idle : Phase.Request;
    if (backlog !== undefined) consume(connection, backlog);
  }
}

export function closed(this: Socket): void {
  if (this._owner !== undefined) release(this._owner as Connection);
}

export function timeOut(connection: Connection): void {
  if (connection._phase === Phase.Handler) {
    fail(connection._response!, { _status: 504, _problem: 'no reply within timeouts.handler' });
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
  connection._repeatable = connection._discarding = undefined;
  connection._stage = Stage.Done;
  close(socket);
}
