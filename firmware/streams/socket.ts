/** One open WebSocket: its messages, its pings and its closing handshake. */
import { Flag } from '../http/parser-state';
import { after, cancel, every, log, toJson } from '../platform';
import {
  bigEndian,
  CloseCode,
  frame,
  LONGEST_CONTROL,
  Opcode,
  readFrames,
  violate,
  type FrameReader,
  type Violation,
} from './frames';
import { abort, endOutbox, enqueue, isSlow, type Outbox } from './outbox';
import type { WebSocket, WebSocketOptions } from './socket-types';
import { checkUtf8 } from './utf8';

/** For the client to answer our closing frame. */
const CLOSING_MS = 2000;

export interface SocketState extends WebSocket, Outbox, FrameReader {
  isOpen: boolean;
  readonly _options: WebSocketOptions<unknown>;
  /** The message so far. */
  _message: string;
  /** Of the first closing frame, whoever sent it. */
  _closeCode?: number;
  _reason?: string;
  _isSilent?: Flag;
}

export function takeInput(socket: SocketState, piece: string): void {
  socket._isSilent = undefined;
  try {
    for (let at = 0; at < piece.length && socket._connection && !socket._isEnding;) at = readFrames(socket, piece, at);
  } catch (error) {
    failSocket(socket, error);
  }
}

export function failSocket(socket: SocketState, error: unknown): void {
  const isViolation = typeof error === 'object' && (error as Violation | null)?._closeCode !== undefined;
  if (!isViolation) log(`pinroute: a WebSocket's handler failed: ${error as string}`);
  // The client may still be sending, and closing on that would cost it our last frame.
  if (socket._connection) socket._connection._discarding = Flag.On;
  if (isViolation) finishWith(socket, (error as Violation)._closeCode, (error as Violation)._problem);
  else finishWith(socket, CloseCode.Failed, "see the board's log");
}

export function onData(socket: SocketState, bytes: string, isBinary: boolean, isLast: boolean): void {
  if (!socket.isOpen) return;
  if (socket._options.piece) return socket._options.piece(socket, bytes, isBinary, isLast);
  const message = socket._message + bytes;
  socket._message = isLast ? '' : message;
  if (isLast) socket._options.message?.(socket, message, isBinary);
}

export function onControl(socket: SocketState, opcode: Opcode, payload: string): void {
  if (opcode === Opcode.Ping) enqueue(socket, frame(Opcode.Pong, payload));
  else if (opcode === Opcode.Pong) socket._options.pong?.(socket, payload);
  else if (payload === '') finishWith(socket, CloseCode.None, '');
  else {
    const code = payload.length < 2 ? 0 : payload.charCodeAt(0) * 256 + payload.charCodeAt(1);
    if (!isCloseCode(code)) violate(CloseCode.ProtocolError, 'bad close code');
    if (checkUtf8(0, payload.substring(2)) !== 0) violate(CloseCode.BadText, 'reason is not UTF-8');
    finishWith(socket, code, payload.substring(2));
  }
}

function isCloseCode(code: number): boolean {
  return (
    code % 1 === 0 && ((code >= 1000 && code <= 1014 && (code < 1004 || code > 1006)) || (code >= 3000 && code < 5000))
  );
}

/** Sends our closing frame, unless that has been done, and ends the connection without waiting for more. */
function finishWith(socket: SocketState, code: number, reason: string): void {
  sendClose(socket, code, reason);
  socket._message = '';
  endOutbox(socket);
}

function sendClose(socket: SocketState, code: number, reason: string): void {
  if (!socket.isOpen) return;
  socket._closeCode = code;
  socket._reason = reason;
  enqueue(socket, frame(Opcode.Close, code === (CloseCode.None as number) ? '' : bigEndian(code, 2) + reason));
  socket.isOpen = false;
}

export function closeSocket(socket: SocketState, code: number, reason: string): void {
  if (!isCloseCode(code)) throw `${code} is no close code; use 1000, or 3000 to 4999`;
  if (reason.length > LONGEST_CONTROL - 2 || checkUtf8(0, reason) !== 0) throw 'a reason is at most 123 bytes of UTF-8';
  if (!socket.isOpen) return;
  sendClose(socket, code, reason);
  if (socket._timer) cancel(socket._timer);
  if (socket._connection) socket._timer = after(CLOSING_MS, () => giveUp(socket));
}

function giveUp(socket: SocketState): void {
  socket._timer = undefined;
  abort(socket);
}

/** Pings once a period, and drops a client that has sent nothing since the last ping. */
export function startHeartbeat(socket: SocketState, ms: number): void {
  socket._timer = every(ms, () => {
    if (socket._isSilent) return abort(socket);
    socket._isSilent = Flag.On;
    enqueue(socket, frame(Opcode.Ping, ''));
  });
}

export function textFrame(data: unknown): string {
  const text = typeof data === 'string' ? data : data === undefined ? '' : toJson(data);
  // A browser would drop the connection, and not say why.
  if (checkUtf8(0, text) !== 0) throw 'this message is not UTF-8; send it as binary';
  return frame(Opcode.Text, text);
}

export function sendFrame(socket: SocketState, bytes: string): boolean {
  enqueue(socket, bytes);
  return socket.isOpen && !isSlow(socket);
}
