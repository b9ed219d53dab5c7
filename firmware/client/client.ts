import { abortReceiver } from '../bodies/receiver';
import { VERSION } from '../constants';
import { Pattern } from '../http/patterns';
import { ContentType } from '../http/response';
import { after, cancel, matches, toJson } from '../platform';
import {
  clientError,
  headerOf,
  withHeader,
  type Call,
  type Done,
  type Errand,
  type Layer,
  type ReplyState,
  type Url,
} from './call';
import { abandon, makeLines, transmit } from './pool';
import { follow } from './redirects';
import type { Client, ClientOptions, Reply, RequestOptions } from './types';
import { before, encodeFields, hasScheme, parseUrl } from './url';

interface ClientState extends Client {
  readonly _options: ClientOptions;
}

/**
 * Makes requests to other servers. All clients share the board's outgoing connections, and keep them for reuse.
 *
 * @example
 * const gate = client({ base: 'http://192.168.1.20', use: [bearer('its password')] });
 * const reply = await gate.put('/gpio/relay', { json: { value: 1 } });
 */
export function client(options?: ClientOptions): Client {
  const base = options?.base;
  if (base !== undefined && matches(parseUrl(base, 'usage')._origin + base, '[?#]')) {
    throw clientError('usage', 'the base URL may have a path, and no query');
  }
  makeLines();
  const state: ClientState = { _options: options ?? {}, request, get, post, put, delete: remove };
  return state;
}

function get(this: Client, url: string, options?: RequestOptions): Promise<Reply> {
  return this.request('GET', url, options);
}

function post(this: Client, url: string, options?: RequestOptions): Promise<Reply> {
  return this.request('POST', url, options);
}

function put(this: Client, url: string, options?: RequestOptions): Promise<Reply> {
  return this.request('PUT', url, options);
}

function remove(this: Client, url: string, options?: RequestOptions): Promise<Reply> {
  return this.request('DELETE', url, options);
}

function request(this: ClientState, method: string, url: string, options?: RequestOptions): Promise<Reply> {
  const shared = this._options;
  return new Promise((resolve, reject) => {
    start(
      shared,
      options ?? {},
      method,
      url,
      (reply) => resolve(reply),
      (error) => reject(error),
    );
  });
}

function start(
  shared: ClientOptions,
  own: RequestOptions,
  method: string,
  text: string,
  resolve: Done,
  reject: (error: unknown) => void,
): void {
  const url = locate(shared.base, text, encodeFields(own.query ?? {}));
  const ms = own.timeout ?? shared.timeout ?? 8000;
  const deadline = after(ms, () =>
    errand._fail(clientError('timeout', `no whole reply from ${url._authority} within ${ms} ms`)),
  );
  const errand: Errand = {
    _connectMs: own.connectTimeout ?? shared.connectTimeout ?? 5000,
    _limit: own.limit ?? shared.limit,
    _isInsecure: own.insecure ?? shared.insecure ?? false,
    _home: shared.base === undefined ? url._origin : parseUrl(shared.base, 'usage')._origin,
    _fail: (error) => {
      if (errand._isOver) return;
      errand._isOver = true;
      cancel(deadline);
      abandon(errand);
      if (errand._filling) abortReceiver(errand._filling);
      reject(error);
    },
  };
  try {
    const call = compose({ _errand: errand, _method: method, _url: url, _lines: [], _to: own.to }, shared, own);
    const layers = (shared.use ?? []) as Layer[];
    const send = (each: Call, done: Done): void => sendThrough(layers, 0, each, done);
    follow(call, own.redirects ?? shared.redirects ?? 5, send, (reply) => {
      finish(call, reply);
      errand._isOver = true;
      cancel(deadline);
      resolve(reply);
    });
  } catch (error) {
    errand._fail(error);
  }
}

function locate(base: string | undefined, text: string, query: string): Url {
  let whole = before(text, '#');
  if (base !== undefined && !hasScheme(text)) {
    const path = matches(whole, '^[^?/]') ? `/${whole}` : whole;
    whole = (base.endsWith('/') && path.startsWith('/') ? base.slice(0, -1) : base) + path;
  }
  return parseUrl(query === '' ? whole : `${whole}${whole.indexOf('?') < 0 ? '?' : '&'}${query}`, 'usage');
}

function compose(bare: Call, shared: ClientOptions, own: RequestOptions): Call {
  if (bare._method === '' || matches(bare._method, Pattern.NotToken) || bare._method === 'CONNECT') {
    throw clientError('usage', `${toJson(bare._method)} is no method that this client sends`);
  }
  let call = withHeader(withBody(bare, own), 'User-Agent', `pinroute/${VERSION}`);
  for (const headers of [
    (bare._url._origin === bare._errand._home ? shared.headers : undefined) ?? {},
    own.headers ?? {},
  ]) {
    for (const name in headers) call = withHeader(call, name, `${headers[name]}`);
  }
  if ((headerOf(call, 'content-length') ?? headerOf(call, 'transfer-encoding')) !== undefined) {
    throw clientError('usage', 'Content-Length and Transfer-Encoding are set by the client');
  }
  return call;
}

function withBody(call: Call, own: RequestOptions): Call {
  const body = own.body;
  if ((own.json === undefined ? 0 : 1) + (own.form ? 1 : 0) + (body === undefined ? 0 : 1) > 1) {
    throw clientError('usage', 'a request takes one of json, form and body');
  }
  let type: string = ContentType.Json;
  if (own.json !== undefined) call._body = toJson(own.json);
  else if (own.form) {
    call._body = encodeFields(own.form);
    type = 'application/x-www-form-urlencoded';
  } else if (body !== undefined) {
    call._body = typeof body === 'string' ? body : body.bytes;
    type = typeof body === 'string' ? 'application/octet-stream' : body.type;
    if (typeof call._body !== 'string') throw clientError('usage', 'a body is a string; for a value, use json');
  } else return call;
  return withHeader(call, 'Content-Type', type);
}

function sendThrough(layers: Layer[], index: number, call: Call, done: Done): void {
  if (index === layers.length) transmit(call, done);
  else layers[index]._send(call, done, (inner, innerDone) => sendThrough(layers, index + 1, inner, innerDone));
}

function finish(call: Call, reply: ReplyState): void {
  const to = call._to;
  if (reply._overLimit !== undefined) {
    throw clientError('limit', `the body of the ${reply.status} reply is over the limit of ${reply._overLimit} bytes`);
  }
  if (!to || reply.status > 299) return;
  // A plugin may have needed it whole.
  if (!call._errand._filling) {
    call._errand._filling = to;
    to.start?.(reply._body.length);
    if (reply._body !== '') to.piece(reply._body);
    reply._body = '';
  }
  to.end();
}
