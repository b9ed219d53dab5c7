/** The board's outgoing connections, and the requests that wait for one. */
import { BOARD, BUFFER_LIMIT, HEAD_LIMIT, OUTGOING_LIMIT, TLS } from '../constants';
import { initParser } from '../http/parser';
import { after, cancel, close, connect, matches, type Socket, type Trouble } from '../platform';
import { clientError, type Call, type Done, type Errand } from './call';
import { readStatusLine } from './reply';
import { frameReply, isSent, readReply, sendHead, sendMore, type Line, type Transfer } from './transfer';

const MOST_WAITING = 16 * OUTGOING_LIMIT;
/** Below the 5 s of Node and Apache, since a POST that meets their closing cannot be sent again. */
const IDLE_MS = 4000;
/** A Digest challenge must fit. */
const LEAST_BUFFER = 512;

const lines: Line[] = [];
let waiting: Transfer[] = [];

export function transmit(call: Call, done: Done): void {
  if (call._url._isSecure && TLS === 'none') throw clientError('tls', `${BOARD} has no HTTPS`);
  if (call._url._isSecure && TLS === 'unverified' && !call._errand._isInsecure) {
    throw clientError('tls', `${BOARD} cannot verify certificates; to do without, give insecure: true`);
  }
  if (waiting.length >= MOST_WAITING) throw clientError('limit', `${MOST_WAITING} requests are waiting already`);
  waiting.push({ _call: call, _done: done, _sent: 0, _received: 0 });
  serveWaiting();
}

/** Drops what is under way for an errand that has failed. */
export function abandon(errand: Errand): void {
  waiting = waiting.filter((transfer) => transfer._call._errand !== errand);
  for (const line of lines) if (line._transfer?._call._errand === errand) hangUp(line);
  serveWaiting();
}

function serveWaiting(): void {
  while (waiting.length > 0) {
    const call = waiting[0]._call;
    const key = `${call._url._origin} ${call._errand._isInsecure}`;
    const idle = lines.filter((line) => !line._transfer);
    const kept = waiting[0]._isRetry ? undefined : idle.filter((line) => line._key === key)[0];
    // Espruino loses track of a second TLS connection, and crashes.
    const only =
      TLS === 'unverified' && call._url._isSecure
        ? lines.filter((line) => line._key?.startsWith('https'))[0]
        : undefined;
    const line = kept ?? only ?? idle.filter((each) => !each._socket)[0] ?? idle[0];
    if (line === undefined || line._transfer) return;
    if (!kept) hangUp(line);
    line._transfer = waiting.shift()!;
    line._transfer._mayBeStale = kept !== undefined;
    line._key = key;
    if (kept) begin(line);
    else dial(line, call);
  }
}

/** A buffer needs memory in one piece, which is there at boot, and may not be in the middle of a request. */
export function makeLines(): void {
  const limits = { connections: 0, buffer: Math.max(BUFFER_LIMIT, LEAST_BUFFER), target: 0, head: HEAD_LIMIT, body: 0 };
  while (lines.length < OUTGOING_LIMIT)
    lines.push(initParser({ _readStatusLine: readStatusLine, _readReplyFraming: frameReply }, limits));
}

function dial(line: Line, call: Call): void {
  const url = call._url;
  const errand = call._errand;
  const tls = url._isSecure ? (errand._isInsecure ? 'unverified' : 'verified') : undefined;
  line._socket = connect({ _host: url._host, _port: url._port, _tls: tls }, opened, receive, drained, closed);
  line._socket._owner = line;
  line._timer = after(errand._connectMs, () => {
    line._timer = undefined;
    errand._fail(clientError('timeout', `no connection to ${url._authority} within ${errand._connectMs} ms`));
  });
}

function opened(this: Socket): void {
  if (this._owner !== undefined) begin(this._owner as Line);
}

function begin(line: Line): void {
  stopTimer(line);
  line._isOpen = true;
  sendHead(line);
}

function drained(this: Socket): void {
  const line = this._owner as Line | undefined;
  if (line?._transfer && line._isOpen) sendMore(line, line._transfer);
}

function receive(this: Socket, piece: string): void {
  const line = this._owner as Line | undefined;
  const transfer = line?._transfer;
  if (!line) return;
  if (!transfer || !line._isOpen) return lose(line, 'connection', 'it spoke unasked');
  try {
    if (!readReply(line, transfer, piece)) return;
  } catch (error) {
    return transfer._call._errand._fail(error);
  }
  if (line._keepAlive && isSent(transfer)) keep(line);
  else hangUp(line);
  complete(transfer);
}

function keep(line: Line): void {
  line._transfer = undefined;
  line._timer = after(IDLE_MS, () => {
    line._timer = undefined;
    hangUp(line);
  });
}

function complete(transfer: Transfer): void {
  serveWaiting();
  try {
    transfer._done(transfer._reply!);
  } catch (error) {
    transfer._call._errand._fail(error);
  }
}

function closed(this: Socket, trouble?: Trouble, detail?: string): void {
  if (this._owner !== undefined) lose(this._owner as Line, trouble, detail);
}

function lose(line: Line, trouble: Trouble | undefined, detail: string | undefined): void {
  const transfer = line._transfer;
  const wasOpen = line._isOpen;
  hangUp(line);
  if (!transfer) return;
  const call = transfer._call;
  if (transfer._endsWithClose && trouble === undefined) return complete(transfer);
  // The server may have acted on it, so only what does no harm twice is sent again (RFC 9110, section 9.2.2).
  if (transfer._mayBeStale && matches(call._method, '^GET$|^HEAD$|^PUT$|^DELETE$|^OPTIONS$|^TRACE$')) {
    transfer._isRetry = true;
    waiting.unshift(transfer);
    return serveWaiting();
  }
  const host = call._url._authority;
  const what = wasOpen ? `${host} closed the connection before its reply was whole` : `cannot connect to ${host}`;
  const message = trouble === 'dns' ? `cannot find ${call._url._host}` : what;
  call._errand._fail(clientError(trouble ?? 'connection', detail === undefined ? message : `${message}: ${detail}`));
}

function stopTimer(line: Line): void {
  if (line._timer) cancel(line._timer);
  line._timer = undefined;
}

function hangUp(line: Line): void {
  const socket = line._socket;
  stopTimer(line);
  line._socket = line._key = line._isOpen = line._transfer = line._problem = undefined;
  if (!socket) return;
  socket._owner = undefined;
  close(socket);
}
