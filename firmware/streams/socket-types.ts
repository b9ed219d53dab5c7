/** A WebSocket as an app sees it. */
import type { Request } from '../http/types';

export interface WebSocket {
  /** False once either side has begun to close it. */
  readonly isOpen: boolean;
  /** The subprotocol that was agreed on. */
  readonly protocol: string | undefined;
  /** Whether the client has yet to take what was sent before. */
  isSlow(): boolean;
  /** Sends a string as text, and any other value as JSON. Returns false if the client is slow or gone. */
  send(data: unknown): boolean;
  sendBinary(bytes: string): boolean;
  ping(payload?: string): void;
  close(code?: number, reason?: string): void;
}

export interface WebSocketOptions<RouteParams = unknown> {
  open?: (this: void, socket: WebSocket, req: Request<RouteParams>) => void;
  message?: (this: void, socket: WebSocket, data: string, isBinary: boolean) => void;
  /** In place of `message`: takes each message as it arrives. A piece of text may end inside a character. */
  piece?: (this: void, socket: WebSocket, bytes: string, isBinary: boolean, isLast: boolean) => void;
  pong?: (this: void, socket: WebSocket, payload: string) => void;
  /** Called each time the client has taken all that was sent. */
  ready?: (this: void, socket: WebSocket) => void;
  /** Called once for each `open`. The code is 1006 if there was no closing frame. */
  close?: (this: void, socket: WebSocket, code: number, reason: string) => void;
  /** The longest message in bytes; a longer one closes with 1009. By default `limits.body`, or 2 GB with `piece`. */
  limit?: number;
  /** A send while more bytes than this are waiting cuts the client off. By default `limits.body`. */
  buffer?: number;
  /** Other sites whose pages may connect, such as `'https://example.com'`. */
  origins?: string[] | '*';
  /** Subprotocols, the preferred one first. */
  protocols?: string[];
  /** Milliseconds between pings, which find a client that has vanished. By default 20,000; 0 for none. */
  heartbeat?: number;
}
