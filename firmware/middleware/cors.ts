import { reject, type PluginState, type RequestState } from '../http/exchange';
import { Flag } from '../http/parser-state';
import type { Middleware, Plugin, Request, Response } from '../http/types';
import { matches } from '../platform';

export interface CorsRequest extends RequestState {
  /** `cors()` names its Origin. */
  _hasNamedOrigin?: Flag;
}

export interface CorsOptions {
  /** The sites whose pages may call, such as `'https://example.com'`, or `'*'` for all. */
  origins: string[] | '*';
  /** By default any. */
  methods?: string[];
  /** The headers that a page may send. By default any. */
  headers?: string[];
  /** The reply's headers that a page may read, beside the usual ones. */
  expose?: string[];
  /** Lets a page send its visitor's cookies. Not with `'*'`. */
  credentials?: boolean;
  /** Seconds for which a browser may remember a preflight. By default 600. */
  maxAge?: number;
}

/**
 * Lets pages of other sites call the board. It runs ahead of all other middleware, so that a preflight needs no
 * credentials and a page can read a refusal.
 *
 * @example
 * serve({ use: [cors({ origins: ['https://dashboard.example'] }), gpio()] });
 */
export function cors(options: CorsOptions): Plugin {
  if (options.origins === '*') {
    if (options.credentials) throw 'cors() with credentials needs its origins by name';
  } else {
    for (const origin of options.origins) {
      if (!matches(origin, '^[a-z][a-z0-9+.-]*://[^/*A-Z]+$'))
        throw `the origin "${origin}" is not like "https://example.com"`;
    }
  }

  const middleware: Middleware = (req, res, next) => {
    const origin = allowedOrigin(options, req.header('origin'));
    const wanted = req.method === 'OPTIONS' ? req.header('access-control-request-method') : undefined;
    if (wanted !== undefined) return preflight(options, req, res, origin, wanted);
    if (origin !== undefined && origin !== '*' && allowsMethod(options, req.method)) {
      (req as CorsRequest)._hasNamedOrigin = Flag.On;
    }
    return next(() => addHeaders(options, res, origin));
  };
  const plugin: PluginState = { _early: [middleware] };
  return plugin;
}

function allowedOrigin(options: CorsOptions, origin: string | undefined): string | undefined {
  if (options.origins === '*') return '*';
  return origin !== undefined && options.origins.indexOf(origin) >= 0 ? origin : undefined;
}

function allowsMethod(options: CorsOptions, method: string): boolean {
  return !options.methods || options.methods.indexOf(method) >= 0;
}

function addHeaders(options: CorsOptions, res: Response, origin: string | undefined): void {
  if (origin !== '*') res.header('Vary', 'Origin');
  if (origin === undefined) return;
  res.header('Access-Control-Allow-Origin', origin);
  if (options.credentials) res.header('Access-Control-Allow-Credentials', 'true');
  if (options.expose) res.header('Access-Control-Expose-Headers', options.expose.join(', '));
}

function preflight(
  options: CorsOptions,
  req: Request,
  res: Response,
  origin: string | undefined,
  method: string,
): string {
  if (origin === undefined) reject(403, 'this origin is not named in cors()');
  if (!allowsMethod(options, method)) reject(403, 'this method is not named in cors()');
  addHeaders(options, res, origin);
  const headers = options.headers?.join(', ') ?? req.header('access-control-request-headers');
  if (headers !== undefined) res.header('Access-Control-Allow-Headers', headers);
  // Some browsers ask before a page on the internet may call into a home's network.
  if (origin !== '*') res.header('Access-Control-Allow-Private-Network', 'true');
  res.status(204).header('Access-Control-Allow-Methods', method);
  res.header('Access-Control-Max-Age', `${options.maxAge ?? 600}`);
  return '';
}
