import type { RequestState, ResponseState } from '../http/exchange';
import type { Handler } from '../http/types';
import { CloseCode, frame, LONGEST_CONTROL, Opcode } from './frames';
import { acceptHandshake, chooseProtocol } from './handshake';
import { abort, isSlow as isOutboxSlow, openOutbox } from './outbox';
import {
  closeSocket,
  failSocket,
  onControl,
  onData,
  sendFrame,
  startHeartbeat,
  takeInput,
  textFrame,
  type SocketState,
} from './socket';
import type { WebSocket, WebSocketOptions } from './socket-types';

export type { WebSocket, WebSocketOptions };

export interface WebSocketEndpoint<RouteParams = unknown> {
  /** The route's handler. */
  readonly accept: Handler<RouteParams>;
  /** Those that are open. */
  sockets(): WebSocket[];
  /** Sends to every open socket, as `send` does. */
  broadcast(data: unknown, except?: WebSocket): void;
  broadcastBinary(bytes: string, except?: WebSocket): void;
}

interface EndpointState extends WebSocketEndpoint {
  _members: SocketState[];
}

interface Member extends SocketState {
  readonly _endpoint: EndpointState;
  /** The reply's header lines, until they have gone out. */
  _acceptance?: string;
  _wasOpened?: boolean;
}

/**
 * Makes an endpoint for WebSockets.
 *
 * @example
 * const chat = webSocket({ message: (socket, text) => chat.broadcast(text, socket) });
 * serve({ routes: { 'GET /chat': chat.accept } });
 */
export function webSocket<RouteParams = unknown>(
  options: WebSocketOptions<RouteParams>,
): WebSocketEndpoint<RouteParams> {
  const endpoint: EndpointState = {
    accept: (req, res) => accept(endpoint, options as WebSocketOptions, req as RequestState, res as ResponseState),
    _members: [],
    sockets,
    broadcast,
    broadcastBinary,
  };
  return endpoint as WebSocketEndpoint as WebSocketEndpoint<RouteParams>;
}

function accept(endpoint: EndpointState, options: WebSocketOptions, req: RequestState, res: ResponseState): void {
  const connection = res._connection;
  const socket = createSocket(endpoint, options, req);
  res.statusCode = 101;
  openOutbox(res, socket, options.buffer);
  if (!socket.isOpen) return;

  // A client may send its first frames without waiting for the reply.
  const early = connection._backlog ?? '';
  connection._keepAlive = connection._backlog = undefined;
  socket._wasOpened = true;
  endpoint._members.push(socket);
  if (options.heartbeat !== 0) startHeartbeat(socket, options.heartbeat ?? 20000);
  try {
    options.open?.(socket, req);
  } catch (error) {
    failSocket(socket, error);
  }
  if (connection._discarding && socket.isOpen) abort(socket);
  else takeInput(socket, early);
}

function createSocket(endpoint: EndpointState, options: WebSocketOptions, req: RequestState): Member {
  const acceptance = acceptHandshake(req, options.origins);
  const protocol = options.protocols && chooseProtocol(req, options.protocols);
  const socket: Partial<Member> = {
    _partial: '',
    _message: '',
    _options: options,
    _endpoint: endpoint,
    _longestMessage: options.limit ?? (options.piece ? 0x7fffffff : req._connection._limits.body),
    _acceptance: protocol === undefined ? acceptance : `${acceptance}Sec-WebSocket-Protocol: ${protocol}\r\n`,
    _switchProtocol: switchProtocol,
    _onInput: takeInput,
    _onData: onData,
    _onControl: onControl,
    _ready: options.ready,
    _closed: closed,
    _onStop: windUp,
    protocol,
    isSlow,
    send,
    sendBinary,
    ping,
    close,
  };
  return socket as Member;
}

function switchProtocol(socket: Member, res: ResponseState): string {
  const head = `HTTP/1.1 101 Switching Protocols\r\n${socket._acceptance!}${res._headers ?? ''}\r\n`;
  socket._acceptance = undefined;
  res._connection._source = socket;
  return head;
}

function closed(socket: Member): void {
  socket._endpoint._members = socket._endpoint._members.filter((other) => other !== socket);
  if (socket._wasOpened) socket._options.close?.(socket, socket._closeCode ?? CloseCode.Lost, socket._reason ?? '');
}

function windUp(socket: Member): void {
  closeSocket(socket, CloseCode.GoingAway, '');
}

function sockets(this: EndpointState): WebSocket[] {
  return this._members.filter((socket) => socket.isOpen);
}

function broadcast(this: EndpointState, data: unknown, except?: WebSocket): void {
  sendToAll(this, textFrame(data), except);
}

function broadcastBinary(this: EndpointState, bytes: string, except?: WebSocket): void {
  sendToAll(this, frame(Opcode.Binary, bytes), except);
}

function sendToAll(endpoint: EndpointState, bytes: string, except: WebSocket | undefined): void {
  for (const socket of endpoint._members) if (socket !== except) sendFrame(socket, bytes);
}

function isSlow(this: SocketState): boolean {
  return isOutboxSlow(this);
}

function send(this: SocketState, data: unknown): boolean {
  return sendFrame(this, textFrame(data));
}

function sendBinary(this: SocketState, bytes: string): boolean {
  return sendFrame(this, frame(Opcode.Binary, bytes));
}

function ping(this: SocketState, payload?: string): void {
  if ((payload ?? '').length > LONGEST_CONTROL) throw "a ping's payload is at most 125 bytes";
  sendFrame(this, frame(Opcode.Ping, payload ?? ''));
}

function close(this: SocketState, code?: number, reason?: string): void {
  closeSocket(this, code ?? CloseCode.Normal, reason ?? '');
}
