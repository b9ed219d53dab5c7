/**
 * The inside view of a connection and of the request and response on it. Some fields are only set by optional
 * parts. In a bundle without those, the build takes out the lines that read them.
 */
import type { Listener, Socket, Timer } from '../platform';
import type { Flag, Limits, Parser } from './parser-state';
import type { Route, RouteNode } from './router';
import type { Handler, Middleware, Plugin, Request, Response, Server } from './types';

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

export const enum Waited {
  /** While a handler runs. If a tick finds it, the engine has cut the handler off, as Espruino does when memory runs out. */
  Running = -2,
}

export interface ServerState extends Server {
  readonly _routes: RouteNode;
  _middleware: Middleware[];
  /** Counts up, to tell which connection has been quiet longest. */
  _activity: number;
  readonly _connections: Connection[];
  /** A connection's own may differ, during an upload. */
  readonly _limits: Limits;
  _listener?: Listener;
  _ticker?: Timer;
}

export interface PluginState extends Plugin {
  /** Middleware that goes ahead of all other, wherever the plugin stands in `use`. */
  _early?: Middleware[];
  /** It knows its own paths, so it cannot go under a prefix. */
  _isRooted?: Flag;
}

export const hooks: {
  /** It never calls `next`, and runs when memory is tightest, so none is made for it. */
  _guard?: Middleware;
  /** For a runtime that stops its servers when it is told to end. */
  _serving?: (this: void, server: ServerState) => void;
  /** For an adapter that may serve a connection's next requests by itself. */
  _idle?: (this: void, connection: Connection) => void;
  /** Called when a head is whole and a body is due. Returns true if it has taken the request, and `piece` from `at` on. */
  _claimBody?: (this: void, connection: Connection, piece: string, at: number) => boolean;
} = {};

/** A stream, a WebSocket or an upload, for as long as it lasts on a connection. */
export interface Guest {
  /** Takes the input in the parser's place. */
  readonly _take?: (this: void, guest: never, piece: string) => void;
  /** The connection has been closed. */
  readonly _gone: (this: void, guest: never) => void;
  /** The server is stopping, and this guest would not end by itself. */
  _windUp?: (this: void, guest: never) => void;
  /** The answer when the handler's time is up. */
  readonly _stalled?: Rejection;
}

/** A value that a handler may return, and that knows how to go out. */
export interface Sendable {
  readonly _send: (this: void, value: never, res: ResponseState) => void;
}

/** One reply's body, fetched a piece at a time, as the socket drains. */
export interface Source {
  /** Without one, the reply ends with the connection, unless it has `_framing`. */
  readonly _size?: number;
  /** The header line that says how its pieces mark the end. */
  readonly _framing?: string;
  /** Makes the whole head, for a reply that leaves HTTP. */
  readonly _switchProtocol?: (this: void, source: never, res: ResponseState) => string;
  /** The piece of that number, or `''` past the last; or nothing for now, until `resume` is called. */
  readonly _piece: (this: void, index: number, source: Source) => string | undefined;
  _nextPiece?: number;
}

/** A slot, made at boot. It is free while it has no socket. */
export interface Connection extends Parser {
  _server: ServerState;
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
  /** The buffer holds a head that `usual.ts` took. */
  _isUsual?: Flag;
  /** The exchange that owns the slot. One that is not this one is over, and must leave the slot alone. */
  _response?: ResponseState;
  /** The rest of the reply. */
  _source?: Source;
  _guest?: Guest;
  /** Set while a guest's `100 Continue` goes out. It gets the reply that must wait for that, and then the drain. */
  _interim?: (this: void, connection: Connection, reply?: string) => void;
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

export const enum Reply {
  Busy = 'HTTP/1.1 503 \r\nRetry-After: 1\r\nContent-Length: 0\r\nConnection: close\r\n\r\n',
}

export interface RequestState extends Request<Record<string, string | number>> {
  readonly _connection: Connection;
  readonly _target: Target;
  /** `cors()` names its Origin. */
  _hasNamedOrigin?: Flag;
  /** The client's address, by a trusted proxy's word. */
  _forwardedFor?: string;
  /** It came sealed, and so from somebody who has the key. */
  _isSealed?: Flag;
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
  /** Gives the body that goes out in this one's place. */
  _seal?: (this: void, type: string, body: string, isWhole: boolean) => string;
  _notFound?: Handler;
  /** May answer in place of the error's own reply. */
  _onError?: (this: void, res: ResponseState, message: string, cause: unknown) => void;
}

/** Thrown to answer with a status other than 500. */
export interface Rejection {
  readonly _status: number;
  readonly _problem: string;
  /** Header lines that go with it. */
  readonly _lines?: string;
}

export function reject(status: number, problem: string): never {
  throw { _status: status, _problem: problem } satisfies Rejection;
}
