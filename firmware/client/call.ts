/** The inside view of a request. It goes through the redirects, the plugins and the pool, in that order. */
import type { Receiver } from '../bodies/receiver';
import { Pattern } from '../http/patterns';
import { matches, toJson } from '../platform';
import type { ClientError, ClientPlugin, Reply } from './types';

export interface Url {
  readonly _isSecure: boolean;
  readonly _host: string;
  readonly _port: number;
  /** The value of `Host`. */
  readonly _authority: string;
  readonly _origin: string;
  /** The path with its query. */
  readonly _target: string;
}

/** All that the app's one request leads to. */
export interface Errand {
  readonly _connectMs: number;
  readonly _limit: number | undefined;
  readonly _isInsecure: boolean;
  /** The origin that may have the client's credentials. */
  readonly _home: string;
  /** Ends it all. Whatever a step throws comes here. */
  readonly _fail: (this: void, error: unknown) => void;
  _isOver?: boolean;
  /** A receiver that has been started. */
  _filling?: Receiver;
}

/** One request on the wire. */
export interface Call {
  readonly _errand: Errand;
  _method: string;
  _url: Url;
  /** Header lines, without their ends. */
  _lines: string[];
  _body?: string;
  _to?: Receiver;
}

export interface ReplyState extends Reply {
  readonly _head: string;
  /** Lines of the head were dropped. */
  readonly _isThinned: boolean;
  _body: string;
  /** The limit that the body was over. That is an error only if this turns out to be the last reply. */
  _overLimit?: number;
}

export type Done = (this: void, reply: ReplyState) => void;
export type Send = (this: void, call: Call, done: Done) => void;

export interface Layer extends ClientPlugin {
  readonly _send: (this: void, call: Call, done: Done, next: Send) => void;
}

export function clientError(kind: ClientError['kind'], message: string): ClientError {
  const error = new Error(message) as ClientError;
  error.kind = kind;
  return error;
}

export function copyCall(call: Call): Call {
  return {
    _errand: call._errand,
    _method: call._method,
    _url: call._url,
    _lines: call._lines,
    _body: call._body,
    _to: call._to,
  };
}

export function isHome(call: Call): boolean {
  return call._url._origin === call._errand._home;
}

export function headerOf(call: Call, name: string): string | undefined {
  return call._lines.filter((line) => isNamed(line, name))[0]?.substring(name.length + 2);
}

/** A copy in which this header takes the place of any of its name. */
export function withHeader(call: Call, name: string, value: string): Call {
  if (name === '' || matches(name, Pattern.NotToken) || matches(value, Pattern.NotFieldValue)) {
    throw clientError('usage', `header ${toJson(name)} has a forbidden byte`);
  }
  const copy = copyCall(call);
  copy._lines = call._lines.filter((line) => !isNamed(line, name)).concat([`${name}: ${value}`]);
  return copy;
}

function isNamed(line: string, name: string): boolean {
  return line.substring(0, name.length + 1).toLowerCase() === `${name.toLowerCase()}:`;
}
