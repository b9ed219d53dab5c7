/** A client for browsers and Node, typed from an app's routes. It imports only types, so it has none of the firmware. */
import type { Params, Response as BoardResponse } from '../firmware/http/types';

/** The route table of what `serve` returns, or a table itself. */
type TableOf<App> = App extends { readonly _routes: object; readonly _table?: infer Table } ? NonNullable<Table> : App;

type HandlerOf<Route> = Route extends readonly [...unknown[], infer Last]
  ? Last
  : Route extends readonly unknown[]
    ? never
    : Route;

/** What is left of a value after JSON. */
type Json<Value> = Value extends { toJSON(): infer Result }
  ? Result
  : Value extends readonly unknown[]
    ? { [Index in keyof Value]: Json<Value[Index]> }
    : Value extends object
      ? { [Key in keyof Value as Value[Key] extends (...args: never[]) => unknown ? never : Key]: Json<Value[Key]> }
      : Value;

/** A handler that may answer through `res` can send anything. */
type Sent<Returned> = [Returned] extends [never]
  ? unknown
  : Extract<Returned, void | BoardResponse> extends never
    ? Json<Returned>
    : unknown;

export type ReplyOf<Route> =
  HandlerOf<Route> extends (...args: never[]) => infer Returned ? Sent<Awaited<Returned>> : unknown;

export interface CallOptions {
  query?: Record<string, string | number | boolean | undefined>;
  json?: unknown;
  body?: string | Blob | URLSearchParams | FormData;
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

type Needs<Key> = (unknown extends Params<Key> ? unknown : { params: Params<Key> }) &
  (Key extends `* ${string}` ? { method: string } : unknown);

export type Api<App> = <Key extends keyof TableOf<App> & string>(
  route: Key,
  ...options: unknown extends Needs<Key> ? [CallOptions?] : [CallOptions & Needs<Key>]
) => Promise<ReplyOf<TableOf<App>[Key]>>;

/** A reply that is no 2xx. Its message is the board's `error`, if it has sent one. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly body: unknown,
  ) {
    const { error } = Object(body) as { error?: unknown };
    super(typeof error === 'string' ? error : `status ${status}`);
  }
}

/**
 * @example
 * import type { app } from './app';
 * const board = connect<typeof app>('http://garage.local', { password });
 * const { result } = await board('GET /double/:n<int>', { params: { n: 21 } });
 */
export function connect<App>(base: string, { password }: { password?: string } = {}): Api<App> {
  const call = async (
    route: string,
    options: CallOptions & { params?: Record<string, string | number>; method?: string } = {},
  ) => {
    const space = route.indexOf(' ');
    const path = route
      .slice(space + 1)
      .split('/')
      .map((segment) => fill(segment, options.params ?? {}))
      .join('/');
    const query = new URLSearchParams(
      Object.entries(options.query ?? {}).flatMap(([name, value]) =>
        value === undefined ? [] : [[name, `${value}`]],
      ) as [string, string][],
    );
    const headers = new Headers(options.headers);
    if (password !== undefined) headers.set('Authorization', `Bearer ${password}`);
    if (options.json !== undefined) headers.set('Content-Type', 'application/json');
    const reply = await fetch(`${base.replace(/\/$/, '')}${path}${`${query}` && `?${query}`}`, {
      method: route.startsWith('*') ? options.method : route.slice(0, space),
      headers,
      body: options.json === undefined ? options.body : JSON.stringify(options.json),
      signal: options.signal,
    });
    const text = await reply.text();
    const body: unknown =
      text !== '' && reply.headers.get('Content-Type')?.startsWith('application/json') ? JSON.parse(text) : text;
    if (!reply.ok) throw new ApiError(reply.status, body);
    return body;
  };
  return call as Api<App>;
}

function fill(segment: string, params: Record<string, string | number>): string {
  const name = segment === '*' ? segment : /^:(\w+)/.exec(segment)?.[1];
  if (name === undefined) return encodeURIComponent(segment);
  const parts = segment === '*' ? `${params[name]}`.split('/') : [`${params[name]}`];
  // `fetch` would resolve dots, and call another route.
  if (
    params[name] === undefined ||
    parts.some((part) => part === '.' || part === '..' || (part === '' && segment !== '*'))
  ) {
    throw new TypeError(`The parameter "${name}" cannot be ${JSON.stringify(params[name])}.`);
  }
  return parts.map(encodeURIComponent).join('/');
}
