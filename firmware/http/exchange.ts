/** The inside view of a server, its connections, and the request and response on one. */
import type { ByteBuffer, Listener, Socket, Timer } from '../platform';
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
  /** Only a `Newcomer` waits for this. */
  Slot,
}

export const enum Waited {
  /** While a handler runs. If a tick finds it, the engine has cut the handler off, as Espruino does when memory runs out. */
  Running = -2,
}

export const enum Reply {
  Busy = 'HTTP/1.1 503 \r\nRetry-After: 1\r\nContent-Length: 0\r\nConnection: close\r\n\r\n',
}

export interface ServerState extends Server {
  /** Counts up, to tell which connection or caller has been quiet longest. */
  _activity: number;
  _callers?: Caller;
  readonly _routes: RouteNode;
  /** For a request that has no route. */
  readonly _fallback: Route;
  readonly _connections: Connection[];
  /** A connection may be given others for one request. */
  readonly _limits: Limits;
  _listener?: Listener;
  _ticker?: Timer;
  /** Every reply ends its connection. */
  _keepsNone?: Flag;
  /** The last client that found no slot free, while there is a crowd. It has no socket once it waits no more. */
  _newcomer?: Newcomer;
  /** How often newcomers have looked for a slot in vain. */
  _retries?: number;
}

/** Owns a socket in a slot's place, and has its input set aside. */
export type Newcomer = Pick<Connection, '_server' | '_socket' | '_phase' | '_limits' | '_backlog' | '_heard'>;

export interface ClientSocket extends Socket {
  /** That of its last reply, leaving out the plain 200s. */
  _status?: number;
}

export interface PluginState extends Plugin {
  /** Middleware that goes ahead of all other, wherever the plugin stands in `use`. */
  _early?: Middleware[];
  /** It knows its own paths, so it cannot go under a prefix. */
  _isRooted?: Flag;
}

/** A slot, made at boot. It is free while it has no socket. */
export interface Connection extends Parser {
  _server: ServerState;
  _socket?: Socket;
  _phase: Phase;
  /** Ticks in this phase. */
  _waited: number;
  _lastActive: number;
  /** Input that came while a request was being answered. */
  _backlog?: string;
  /** Input is thrown away, and the connection ends after this reply. */
  _discarding?: Flag;
  /** The exchange that owns the slot, from the end of its head on. Any other is over, and must leave the slot alone. */
  _response?: ResponseState;
  /** The rest of the reply. */
  _source?: Source;
  _attached?: Attachment;
  /** Called when a `Newcomer` has had input. */
  _heard?: (this: void, server: ServerState) => void;
}

export const MOST_CALLERS = 6;

/** A block of header lines that the parser has passed, and what it found. Made at boot; see `callers.ts`. */
export interface Caller extends Pick<Parser, '_keepAlive' | '_remaining' | '_fill'> {
  _fingerprint: number;
  /** The longest method and target that keep a head with these fields within every limit. */
  _room: number;
  readonly _buffer: ByteBuffer;
  _lastActive: number;
  _note: number;
  readonly _next?: Caller;
}

/**
 * How an optional part joins in: it sets some of these on `attachmentOf(connection)`, where they last for one
 * request, and may keep data of its own there or on `req`. The build removes the core's lines for those that no part sets.
 */
export interface Attachment {
  /** Takes the input in the parser's place, while the request is being answered. */
  _input?: (this: void, piece: string) => void;
  /** Takes the output in the socket's place, and is called with nothing once the socket has drained. */
  _output?: (this: void, text?: string) => void;
  /** Gives the body that goes out in this one's place. */
  _rewrite?: (this: void, type: string, body: string, isWhole: boolean) => string;
  /** May answer in place of an error's own reply. */
  _failure?: (this: void, res: ResponseState, message: string, cause: unknown) => void;
  /** Answers in place of the 404. */
  _missing?: Handler;
  /** The answer in place of the 504. */
  _timeout?: Rejection;
  /** Asks an open-ended reply to come to its end. */
  _windUp?: (this: void) => void;
  /** The connection has been closed. */
  _gone?: (this: void) => void;
}

export function attachmentOf(connection: Connection): Attachment {
  return (connection._attached ??= {});
}

/** What a part attaches to all requests at once. */
export const everyRequest: {
  /** Called when a head is whole and a body is due. Returns true if it has taken the request, and `piece` from `at` on. */
  _head?: (this: void, connection: Connection, piece: string, at: number) => boolean;
  /** A middleware that never waits, so that no `next` need be made for it. */
  _direct?: Middleware;
} = {};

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

export interface RequestState extends Request<Record<string, string | number>> {
  path: string;
  readonly _connection: Connection;
  /** The request line, split at its slashes: the method with its space, and then the path's segments. */
  _segments: string[];
  _route: Route;
  /** The head from the space before its version on. */
  readonly _fields: string;
  /** What `keepNote` was given for an earlier request with these very fields, or 0. */
  readonly _note: number;
  _body: string;
  /** As it was sent. Only if it is more than a path that needs no decoding. */
  _url?: string;
  _query?: string;
  /** Header lines were dropped to make room. */
  _isThinned?: Flag;
  _lowerFields?: string;
}

export interface ResponseState extends Response {
  statusCode: number;
  readonly _connection: Connection;
  readonly _request: RequestState;
  /** Whole lines. */
  _headers?: string;
  /** It has a body, and no header has been set. */
  _isPlain: boolean;
  _type?: string;
  _afterHandler?: (() => void)[];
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
