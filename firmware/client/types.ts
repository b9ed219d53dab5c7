import type { Receiver } from '../bodies/receiver';

export type FieldValue = string | number | boolean | undefined;
/** An array repeats its key, and `undefined` leaves it out. */
export type Fields = Record<string, FieldValue | FieldValue[]>;

/** Bytes with their Content-Type. `multipart()` makes one. */
export interface TypedBody {
  readonly type: string;
  readonly bytes: string;
}

/** What a client and each of its requests may set. */
export interface CommonOptions {
  headers?: Record<string, string>;
  /** Milliseconds until the connection is open. By default 5,000. */
  connectTimeout?: number;
  /** Milliseconds for all of it, redirects included. By default 8,000, which is within `timeouts.handler`. */
  timeout?: number;
  /** The most bytes of a reply's body. By default the board's `limits.body`, and with `to` 100 MB. */
  limit?: number;
  /** How many are followed. By default 5. With 0, a redirect is the reply. */
  redirects?: number;
  /** Takes any certificate for HTTPS. Espruino can do nothing else. */
  insecure?: boolean;
}

export interface ClientOptions extends CommonOptions {
  /** Paths are added to this URL. The client's headers and credentials go to its origin only. */
  base?: string;
  use?: ClientPlugin[];
}

/** It takes at most one of `json`, `form` and `body`. */
export interface RequestOptions extends CommonOptions {
  query?: Fields;
  json?: unknown;
  form?: Fields;
  body?: string | TypedBody;
  /** Takes the body of a 2xx reply in pieces. `toFile()` is one. */
  to?: Receiver;
}

export interface Reply {
  readonly status: number;
  /** After the redirects. */
  readonly url: string;
  /** Give the name as a literal. Repeated ones are joined with commas, and Set-Cookie with line feeds. */
  header(name: string): string | undefined;
  /** Empty if it went to `to`. */
  body(): string;
  json(): unknown;
}

/** A promise resolves with a reply of any status, and rejects with a `ClientError` if there is no whole one. */
export interface Client {
  request(method: string, url: string, options?: RequestOptions): Promise<Reply>;
  get(url: string, options?: RequestOptions): Promise<Reply>;
  post(url: string, options?: RequestOptions): Promise<Reply>;
  put(url: string, options?: RequestOptions): Promise<Reply>;
  delete(url: string, options?: RequestOptions): Promise<Reply>;
}

export interface ClientError extends Error {
  kind: 'usage' | 'dns' | 'connection' | 'tls' | 'timeout' | 'protocol' | 'limit' | 'redirect' | 'seal';
}

/** What `basic()`, `cookieJar()` and their kin return. */
export interface ClientPlugin {
  readonly _send: object;
}
