/** One request and its reply, on an open connection. */
import { BODY_LIMIT, PIECE_SIZE } from '../constants';
import { parse } from '../http/parser';
import { Stage, type Parser } from '../http/parser-state';
import { matches, write, type Socket, type Timer } from '../platform';
import { clientError, headerOf, type Call, type Done, type ReplyState } from './call';
import { createReply, readReplyFraming, statusOf } from './reply';

/** A chunk's size up to this can be read with integers of 32 bits. */
const STREAM_LIMIT = 100000000;

/** An outgoing slot. It is free while it has no socket, and idle while it has no transfer. */
export interface Line extends Parser {
  _socket?: Socket;
  /** Which requests may use the socket. */
  _key?: string;
  _isOpen?: boolean;
  _transfer?: Transfer;
  /** For connecting, or for being idle. */
  _timer?: Timer;
}

export interface Transfer {
  readonly _call: Call;
  readonly _done: Done;
  /** It may not have a connection that was used before. */
  _isRetry?: boolean;
  /** The connection was used before, and nothing has come on it since. */
  _mayBeStale?: boolean;
  /** Bytes of the body that have been handed to the socket. */
  _sent: number;
  _received: number;
  _endsWithClose?: boolean;
  _reply?: ReplyState;
}

export function sendHead(line: Line): void {
  const transfer = line._transfer!;
  const call = transfer._call;
  const body = call._body ?? (matches(call._method, '^POST$|^PUT$|^PATCH$') ? '' : undefined);
  const host = headerOf(call, 'host') === undefined ? `Host: ${call._url._authority}\r\n` : '';
  const length = body === undefined ? '' : `Content-Length: ${body.length}\r\n`;
  const head = `${call._method} ${call._url._target} HTTP/1.1\r\n${host}${length}${call._lines.join('\r\n')}\r\n\r\n`;
  line._stage = Stage.Done;
  transfer._sent = PIECE_SIZE;
  write(line._socket!, head + (body ?? '').substring(0, PIECE_SIZE));
}

export function isSent(transfer: Transfer): boolean {
  return (transfer._call._body ?? '').length <= transfer._sent;
}

export function sendMore(line: Line, transfer: Transfer): void {
  if (isSent(transfer)) return;
  transfer._sent += PIECE_SIZE;
  write(line._socket!, transfer._call._body!.substring(transfer._sent - PIECE_SIZE, transfer._sent));
}

/** The parser calls this when a head is whole. */
export function frameReply(line: Line, from: number, to: number): void {
  const transfer = line._transfer!;
  const call = transfer._call;
  line._limits.body = call._errand._limit ?? (call._to && statusOf(line) < 300 ? STREAM_LIMIT : BODY_LIMIT);
  transfer._endsWithClose = readReplyFraming(line, from, to, call._method === 'HEAD');
}

/** Takes bytes of the reply, and tells whether it is over. The connection may then be used again if it has `_keepAlive`. */
export function readReply(line: Line, transfer: Transfer, piece: string): boolean {
  transfer._mayBeStale = false;
  for (let at = 0; at < piece.length;) {
    const from = at;
    const stage = line._stage;
    at = transfer._endsWithClose ? piece.length : parse(line, piece, at);
    if (stage <= Stage.Head && !transfer._reply) takeHead(line, transfer);
    else if (transfer._endsWithClose || stage <= Stage.ChunkData) takeBody(line, transfer, piece.substring(from, at));

    if (line._stage === Stage.BodyTooLarge) transfer._reply!._overLimit = line._limits.body;
    else if (line._stage >= Stage.Malformed) throw refusal(line, transfer._call);
    else if (line._stage !== Stage.Done || !transfer._reply || transfer._endsWithClose) continue;
    if (line._stage !== Stage.Done || at < piece.length) line._keepAlive = undefined;
    return true;
  }
  return false;
}

function takeHead(line: Line, transfer: Transfer): void {
  const call = transfer._call;
  if (line._stage === Stage.Head || (line._stage >= Stage.Malformed && line._stage !== Stage.BodyTooLarge)) return;
  const status = statusOf(line);
  if (status === 101) throw clientError('protocol', `${call._url._authority} has left HTTP`);
  if (status < 200) return;
  transfer._reply = createReply(line, call._url._origin + call._url._target);
  if (!call._to || status > 299 || line._stage === Stage.BodyTooLarge) return;
  call._errand._filling = call._to;
  call._to.start?.(line._stage === Stage.Body ? line._remaining : undefined);
}

function takeBody(line: Line, transfer: Transfer, bytes: string): void {
  const receiver = transfer._call._errand._filling;
  transfer._received += bytes.length;
  if (transfer._received > line._limits.body) line._stage = Stage.BodyTooLarge;
  else if (receiver) receiver.piece(bytes);
  else transfer._reply!._body += bytes;
}

function refusal(line: Line, call: Call): unknown {
  const isTooLarge = line._stage === Stage.HeadTooLarge || line._stage === Stage.TargetTooLong;
  return clientError(isTooLarge ? 'limit' : 'protocol', `bad reply from ${call._url._authority}: ${line._problem!}`);
}
