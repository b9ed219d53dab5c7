/** The inside view of a connection and of the request and response on it. */
import type { Socket } from '../platform';
import type { Flag, Parser } from './parser-state';
import type { Route, RouteNode } from './router';
import type { Middleware, Request, Response } from './types';

/** What a connection is waiting for. It indexes the server's timeouts. */
export const enum Phase {
  FirstRequest,
  Idle,
  Request,
  /** For the client to read our last reply and hang up. */
  Linger,
  Handler,
  Write,
  /** For the next piece of an open-ended reply. It has no timeout. */
  Stream,
}

export interface Server {
  readonly _routes: RouteNode;
  readonly _middleware: Middleware[];
  /** Counts up, to tell which connection has been quiet longest. */
  _activity: number;
  readonly _connections: Connection[];
}

/** One reply's body, fetched a piece at a time, as the socket drains. */
export interface Source {
  /** Without one, the reply ends with the connection. */
  readonly _size?: number;
  /** The piece of that number, or `''` past the last; or nothing for now, until `resume` is called. */
  readonly _piece: (this: void, index: number, source: Source) => string | undefined;
  _nextPiece?: number;
}

/** A slot, made at boot. It is free while it has no socket. */
export interface Connection extends Parser {
  _server: Server;
  _socket?: Socket;
  _phase: Phase;
  /** Ticks in this phase. */
  _waited: number;
  _lastActive: number;
  /** The body so far. */
  _body?: string;
  /** Input that came while a request was being answered. */
  _backlog?: string;
  /** Input is thrown away, and the connection ends after this reply. */
  _discarding?: Flag;
  /** The last request, while the buffer holds all of it. */
  _repeatable?: Target;
  /** The exchange that owns the slot. One that is not this one is over, and must leave the slot alone. */
  _response?: ResponseState;
  /** The rest of the reply. */
  _source?: Source;
}

/** All that follows from a request's bytes alone. It serves again if the client repeats them. */
export interface Target {
  readonly _method: string;
  _path: string;
  _query?: string;
  _body?: string;
  /** The path, split at its slashes. */
  _segments?: string[];
  _route?: Route;
  /** The parameters that have been asked for. */
  [param: `:${string}`]: string | number | undefined;
  /** The server's middleware, then the route's, then the handler. */
  _chain: Middleware[];
  /** The reply's `Connection` header, if it needs one. */
  _connectionLine: ConnectionLine;
  /** The reply has a body and needs no such header. */
  readonly _isPlain: boolean;
}

export const enum ConnectionLine {
  None = '',
  Close = 'Connection: close\r\n',
  KeepAlive = 'Connection: keep-alive\r\n',
}

export interface RequestState extends Request<Record<string, string | number>> {
  readonly _connection: Connection;
  readonly _target: Target;
}

export interface ResponseState extends Response {
  statusCode: number;
  readonly _connection: Connection;
  readonly _request: RequestState;
  /** Whole lines. */
  _headers?: string;
  /** As the target's, until a header is set. */
  _isPlain: boolean;
  _type?: string;
  _afterHandler?: (() => void)[];
}

/** Thrown to answer with a status other than 500. */
export interface Rejection {
  readonly _status: number;
  readonly _problem: string;
}

export function reject(status: number, problem: string): never {
  throw { _status: status, _problem: problem } satisfies Rejection;
}
