/** Requests whose handler runs when the head is whole, and takes the body as it comes. */
import { dispatch } from '../http/dispatch';
import {
  attachmentOf,
  everyRequest,
  reject,
  type Attachment,
  type Connection,
  type RequestState,
  type ResponseState,
} from '../http/exchange';
import { readFraming } from '../http/framing';
import { parse } from '../http/parser';
import { AfterTarget, Flag, refuse, Stage } from '../http/parser-state';
import { closeAfterReply, fail, isPending } from '../http/response';
import type { Route } from '../http/router';
import type { Middleware, Request } from '../http/types';
import { write } from '../platform';
import { abortReceiver, type Receiver } from './receiver';

/** A sender must bring this many bytes within `timeouts.handler`. */
const LEAST_PROGRESS = 512;

/** It is under way for as long as it has `_input`. */
interface Upload extends Attachment {
  _connection: Connection;
  _wantsContinue?: Flag;
  /** Input that came before there was a receiver. */
  _unread: string;
  _progress: number;
  _receiver?: Receiver;
}

interface EarlyRoute extends Route {
  /** Its limit, or 0 if it does not run early. Found by its first request with a body. */
  earlyLimit?: number;
}

const marks: { _mark: Middleware; _limit: number }[] = [];

/** Has the routes that hold `step` run as soon as the head is whole, for a body of up to `limit` bytes. */
export function runEarly(step: Middleware, limit: number): void {
  marks.push({ _mark: step, _limit: limit });
  everyRequest._head = claimBody;
}

/** Hands the request's body to `receiver`, and sends `100 Continue` if the client waits for that. */
export function receive(req: Request, receiver: Receiver): void {
  const connection = (req as RequestState)._connection;
  const res = connection._response;
  if (res?._request !== req || !isPending(res)) return;
  const upload = connection._attached as Upload | undefined;
  if (!upload?._input) return receiveWhole(res, receiver, (req as RequestState)._body);
  if (upload._receiver) throw 'receive() was called twice';

  upload._receiver = receiver;
  try {
    receiver.start?.(connection._stage === Stage.Body ? connection._remaining : undefined);
  } catch (error) {
    return fail(res, error);
  }
  if (!isPending(res)) return;
  const unread = upload._unread;
  upload._unread = '';
  if (unread !== '') take(upload, unread);
  else if (upload._wantsContinue) sendContinue(upload);
}

/** The body was empty, or the route has no `upload()`. */
function receiveWhole(res: ResponseState, receiver: Receiver, body: string): void {
  try {
    receiver.start?.(body.length);
    if (body !== '' && isPending(res)) receiver.piece(body);
  } catch (error) {
    fail(res, error);
  }
  if (isPending(res)) finish(res, receiver);
  else abortReceiver(receiver);
}

/** @resident */
function claimBody(connection: Connection, piece: string, at: number): boolean {
  const route: EarlyRoute = connection._response!._request._route;
  route.earlyLimit ??= limitOf(route);
  return route.earlyLimit > 0 && startUpload(connection, route.earlyLimit, piece.substring(at));
}

function limitOf(route: Route): number {
  return marks.filter((each) => route.indexOf(each._mark) >= 0).pop()?._limit ?? 0;
}

function startUpload(connection: Connection, limit: number, unread: string): boolean {
  const usual = connection._limits;
  connection._limits = { connections: 0, buffer: usual.buffer, target: usual.target, head: usual.head, body: limit };
  if (connection._stage === Stage.BodyTooLarge) {
    connection._problem = undefined;
    readFraming(connection, connection._buffer, connection._targetEnd + AfterTarget.LineFeed, connection._fill);
  } else if (connection._stage === Stage.Body && connection._remaining > limit) {
    refuse(connection, Stage.BodyTooLarge, '');
  }
  const wantsContinue = connection._expectsContinue;
  connection._expectsContinue = undefined;
  if (connection._stage >= Stage.Malformed) {
    connection._problem = problemOf(connection);
    connection._limits = usual;
    return false;
  }

  const upload = attachmentOf(connection) as Upload;
  upload._input = (piece) => take(upload, piece);
  upload._gone = () => giveUp(upload);
  upload._timeout = { _status: 408, _problem: 'the upload has stalled' };
  upload._connection = connection;
  upload._wantsContinue = wantsContinue;
  upload._unread = unread;
  upload._progress = 0;
  connection._response!._afterHandler = [() => beforeReply(upload)];
  dispatch(connection);
  return true;
}

function problemOf(connection: Connection): string {
  const isTooLarge = connection._stage === Stage.BodyTooLarge;
  return isTooLarge ? `body over the upload's limit of ${connection._limits.body} bytes` : connection._problem!;
}

/** A reply before the body is whole ends the connection, since the next request's start cannot be found. */
function beforeReply(upload: Upload): void {
  if (!upload._input) return;
  closeAfterReply(upload._connection);
  upload._connection._discarding = Flag.On;
  giveUp(upload);
}

/** Only one write may be outstanding, so a reply that is ready early waits for this one's drain. */
function sendContinue(upload: Upload): void {
  const socket = upload._connection._socket!;
  let held: string | undefined;
  upload._output = (reply) => {
    if (reply !== undefined) held = reply;
    else {
      upload._output = undefined;
      if (held !== undefined) write(socket, held);
    }
  };
  write(socket, 'HTTP/1.1 100 Continue\r\n\r\n');
}

function take(upload: Upload, piece: string): void {
  const connection = upload._connection;
  const res = connection._response!;
  try {
    if (!upload._receiver) return keepUnread(upload, piece);
    let at = 0;
    while (at < piece.length && upload._input && connection._stage !== Stage.Done) at = feed(upload, piece, at);
    if (!upload._input || connection._stage !== Stage.Done) return;

    leave(upload);
    if (at < piece.length) connection._backlog = piece.substring(at);
    finish(res, upload._receiver);
  } catch (error) {
    fail(res, error);
  }
}

/** Sockets cannot be paused. */
function keepUnread(upload: Upload, piece: string): void {
  if (upload._unread.length > upload._connection._server._limits.body) {
    reject(503, 'the body came before the handler was ready; send Expect: 100-continue');
  }
  upload._unread += piece;
}

function feed(upload: Upload, piece: string, from: number): number {
  const connection = upload._connection;
  const isData = connection._stage <= Stage.ChunkData;
  const to = parse(connection, piece, from);
  if (connection._stage >= Stage.Malformed) reject(connection._stage, problemOf(connection));
  if (isData) {
    upload._progress += to - from;
    if (upload._progress >= LEAST_PROGRESS) upload._progress = connection._waited = 0;
    upload._receiver!.piece(piece.substring(from, to));
  }
  return to;
}

function finish(res: ResponseState, receiver: Receiver): void {
  res._connection._waited = 0;
  try {
    const reply = receiver.end();
    if (reply !== undefined && reply !== res) res.send(reply);
  } catch (error) {
    abortReceiver(receiver);
    fail(res, error);
  }
}

function leave(upload: Upload): void {
  upload._connection._limits = upload._connection._server._limits;
  upload._input = upload._gone = upload._timeout = upload._connection._problem = undefined;
}

function giveUp(upload: Upload): void {
  leave(upload);
  if (upload._receiver) abortReceiver(upload._receiver);
}
