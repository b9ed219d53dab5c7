/** Requests whose handler runs when the head is whole, and takes the body as it comes. */
import { hooks, reject, type Connection, type Guest, type RequestState, type ResponseState } from '../http/exchange';
import { dispatch } from '../http/dispatch';
import { readFraming } from '../http/framing';
import { parse } from '../http/parser';
import { AfterTarget, Flag, Stage } from '../http/parser-state';
import { closeAfterReply, fail, isPending } from '../http/response';
import { readTarget } from '../http/target';
import type { Middleware, Request } from '../http/types';
import { write } from '../platform';
import { abortReceiver, type Receiver } from './receiver';

/** A sender must bring this many bytes within `timeouts.handler`. */
const LEAST_PROGRESS = 512;

interface Upload extends Guest {
  readonly _connection: Connection;
  readonly _wantsContinue?: Flag;
  /** Input that came before there was a receiver. */
  _unread: string;
  _progress: number;
  _receiver?: Receiver;
}

const routes: { _mark: Middleware; _limit: number }[] = [];

/** Has the routes that hold `step` run as soon as the head is whole, for a body of up to `limit` bytes. */
export function runEarly(step: Middleware, limit: number): void {
  routes.push({ _mark: step, _limit: limit });
  hooks._claimBody = claimBody;
}

/** Hands the request's body to `receiver`, and sends `100 Continue` if the client waits for that. */
export function receive(req: Request, receiver: Receiver): void {
  const connection = (req as RequestState)._connection;
  const res = connection._response;
  if (res?._request !== req || !isPending(res)) return;
  const upload = connection._guest as Upload | undefined;
  if (!upload) return receiveWhole(res, receiver, (req as RequestState)._target._body ?? '');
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
  else if (upload._wantsContinue) sendContinue(connection);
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

function claimBody(connection: Connection, piece: string, at: number): boolean {
  if (connection._stage >= Stage.Malformed && connection._stage !== Stage.BodyTooLarge) return false;
  const target = readTarget(connection);
  const route = routes.filter((each) => target._chain.indexOf(each._mark) >= 0).pop();
  if (!route) return false;

  const usual = connection._limits;
  const limit = route._limit;
  connection._limits = { connections: 0, buffer: usual.buffer, target: usual.target, head: usual.head, body: limit };
  connection._problem = connection._expectsContinue = undefined;
  readFraming(connection, connection._buffer, connection._targetEnd + AfterTarget.LineFeed, connection._fill);
  if (connection._stage >= Stage.Malformed) {
    connection._problem = problemOf(connection);
    connection._limits = usual;
    return false;
  }

  connection._guest = createUpload(connection, piece.substring(at));
  connection._expectsContinue = undefined;
  target._chain = [watchReply(connection._guest as Upload)].concat(target._chain);
  dispatch(connection, target);
  return true;
}

function createUpload(connection: Connection, unread: string): Upload {
  return {
    _take: (upload: Upload, piece) => take(upload, piece),
    _gone: (upload: Upload) => giveUp(upload),
    _stalled: { _status: 408, _problem: 'the upload has stalled' },
    _connection: connection,
    _wantsContinue: connection._expectsContinue,
    _unread: unread,
    _progress: 0,
  };
}

function problemOf(connection: Connection): string {
  const isTooLarge = connection._stage === Stage.BodyTooLarge;
  return isTooLarge ? `body over the upload's limit of ${connection._limits.body} bytes` : connection._problem!;
}

function watchReply(upload: Upload): Middleware {
  const watch: Middleware = (_req, res) => {
    (res as ResponseState)._afterHandler = [() => beforeReply(upload, res as ResponseState)];
    return watch;
  };
  return watch;
}

/** A reply before the body is whole ends the connection, since the next request's start cannot be found. */
function beforeReply(upload: Upload, res: ResponseState): void {
  if (upload._connection._guest !== upload) return;
  closeAfterReply(res);
  upload._connection._discarding = Flag.On;
  giveUp(upload);
}

/** Only one write may be outstanding, so a reply that is ready early waits for this one's drain. */
function sendContinue(connection: Connection): void {
  let held: string | undefined;
  connection._interim = (_connection, reply) => {
    if (reply !== undefined) held = reply;
    else {
      connection._interim = undefined;
      if (held !== undefined) write(connection._socket!, held);
    }
  };
  write(connection._socket!, 'HTTP/1.1 100 Continue\r\n\r\n');
}

function take(upload: Upload, piece: string): void {
  const connection = upload._connection;
  const res = connection._response!;
  try {
    if (!upload._receiver) return keepUnread(upload, piece);
    let at = 0;
    while (at < piece.length && connection._guest === upload && connection._stage !== Stage.Done)
      at = feed(upload, piece, at);
    if (connection._guest !== upload || connection._stage !== Stage.Done) return;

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
  upload._connection._guest = upload._connection._problem = undefined;
}

function giveUp(upload: Upload): void {
  leave(upload);
  if (upload._receiver) abortReceiver(upload._receiver);
}
