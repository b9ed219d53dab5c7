import type { Limits } from './parser-state';

export type Method = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS';

/** A method, or `*` for any, and a path: `'GET /pins/:pin<int>'`. */
export type RouteKey = `${Method | '*'} /${string}`;

type SegmentParams<Segment> = Segment extends `:${infer Name}<${'int' | 'float'}>`
  ? Record<Name, number>
  : Segment extends `:${infer Name}`
    ? Record<Name, string>
    : Segment extends '*'
      ? Record<'*', string>
      : unknown;

/** The names and types of the parameters in a route's key. */
export type Params<Key> = Key extends `${infer Segment}/${infer Rest}`
  ? SegmentParams<Segment> & Params<Rest>
  : SegmentParams<Key>;

/** Its strings are bytes, with text as UTF-8. */
export interface Request<RouteParams = unknown> {
  readonly method: string;
  /** Decoded, but for `%2F` and `%25`, and without the query. */
  readonly path: string;
  /** A parameter of the route, decoded. `'*'` is the rest of the path. */
  param<Name extends keyof RouteParams & string>(name: Name): RouteParams[Name];
  /** The first value of a key in the query, decoded. */
  query(name: string): string | undefined;
  /**
   * A header's value; repeated ones are joined. Give the name as a literal, so that the build knows
   * to keep that header in a head too large for the buffer. Throws once the request is over.
   */
  header(name: string): string | undefined;
  body(): string;
  /** The body as JSON, whatever its Content-Type. If it is not JSON, the client gets 400. */
  json(): unknown;
}

export interface Response {
  /** The status so far. */
  readonly statusCode: number;
  status(code: number): Response;
  /** Adds a header. Throws if it could break the reply apart: a control byte, or a length of its own. */
  header(name: string, value: string): Response;
  /** Sends a string as text, and any other value as JSON. Does nothing once answered, or if the client has gone. */
  send(body?: unknown): void;
}

/** Returns what to send, or a promise of it; or returns nothing and uses `res`, now or later. */
export type Handler<RouteParams = unknown> = (req: Request<RouteParams>, res: Response) => unknown;

/**
 * Runs before the handler. It answers as a handler does, or calls `next`, now or later. The function
 * given to `next` runs after the handler, just before the reply goes out.
 *
 * @example
 * const noCache: Middleware = (req, res, next) => next(() => res.header('Cache-Control', 'no-store'));
 */
export type Middleware = (req: Request, res: Response, next: (after?: () => void) => void) => unknown;

/** Each route has a handler, alone or behind middleware of its own. */
export type Routes<Key extends string> = {
  [K in Key]: K extends RouteKey ? Handler<Params<K>> | [...Middleware[], Handler<Params<K>>] : never;
};

/** Middleware for every request, and routes. `gpio()` and `wifi()` return one of these. */
export interface Plugin<Key extends string = never> {
  use?: (Middleware | Plugin)[];
  routes?: Routes<Key>;
}

/** In milliseconds, checked four times a second. */
export interface Timeouts {
  /** From connecting to the first byte; then the connection is closed. */
  firstRequest: number;
  /** From a request's first byte to its last; then 408. */
  request: number;
  /** From a reply to the next request; then the connection is closed. */
  idle: number;
  /** For the client to take the next piece of a reply; then the connection is closed. */
  write: number;
  /** For middleware and handler to answer; then 504. */
  handler: number;
}

/** What `serve` returns: for `stop`, and its type for `pinroute/api`. */
export interface Server<Table = unknown> {
  readonly _routes: object;
  /** Only a type. */
  readonly _table?: Table;
}

export interface ServeOptions<Key extends string = never> extends Plugin<Key> {
  /** By default the one given to the build, else 80. */
  port?: number;
  limits?: Partial<Limits>;
  timeouts?: Partial<Timeouts>;
}
