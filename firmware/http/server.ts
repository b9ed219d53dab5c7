import {
  BODY_LIMIT,
  BUFFER_LIMIT,
  CONNECTION_LIMIT,
  HEAD_LIMIT,
  KNOWS_CALLERS,
  PORT,
  TARGET_LIMIT,
} from '../constants';
import { every, listen, log } from '../platform';
import { createCallers } from './callers';
import { closed, drained, receive, timeOut } from './connection';
import {
  Phase,
  type Connection,
  type PluginState,
  type RequestState,
  type ResponseState,
  type ServerState,
} from './exchange';
import { initParser } from './parser';
import { Flag, type Limits, type Parser } from './parser-state';
import { addRoute, allowedMethods, type Route, type RouteNode } from './router';
import { accept } from './slots';
import type { Middleware, Plugin, ServeOptions, Server } from './types';

const TICK_MS = 250;
const LINGER_MS = 500;

/**
 * Starts a web server. All its buffers are made here, once.
 *
 * @example
 * serve({ routes: { 'GET /hello/:name': (req) => `Hello, ${req.param('name')}` } });
 */
export function serve<Key extends string = never, Table = unknown>(
  options: ServeOptions<Key> & { routes?: Table },
): Server<Table> {
  const given = options.limits ?? {};
  const limits: Limits = {
    connections: given.connections ?? CONNECTION_LIMIT,
    buffer: given.buffer ?? BUFFER_LIMIT,
    target: given.target ?? TARGET_LIMIT,
    head: given.head ?? HEAD_LIMIT,
    body: given.body ?? BODY_LIMIT,
  };
  const connections: Connection[] = [];
  const middleware = gatherMiddleware([], options as Plugin);
  const server: ServerState = {
    _activity: 0,
    _callers: KNOWS_CALLERS ? createCallers(limits) : undefined,
    _routes: {},
    _fallback: middleware.concat([(req, res) => noRoute(req as RequestState, res as ResponseState)]) as Route,
    _connections: connections,
    _limits: limits,
  };
  // The device's routes come last, and give way: a release may add one that an app has already.
  addRoutes(server._routes, options as Plugin, middleware, undefined);
  addRoutes(server._routes, options as Plugin, middleware, Flag.On);

  while (connections.length < limits.connections) {
    // Espruino searches a record from its start, and takes longest over what is not there.
    const slot: Omit<Connection, keyof Parser> & Pick<Parser, '_expectsContinue'> = {
      _phase: Phase.Idle,
      _response: undefined,
      _waited: 0,
      _socket: undefined,
      _server: server,
      _lastActive: 0,
      _discarding: undefined,
      _backlog: undefined,
      _source: undefined,
      _attached: undefined,
      _expectsContinue: undefined,
    };
    connections.push(initParser(slot, limits) as Connection);
  }

  const timeouts = options.timeouts ?? {};
  start(
    options.port ?? PORT,
    server,
    [
      timeouts.firstRequest ?? 10000,
      timeouts.idle ?? 30000,
      timeouts.request ?? 10000,
      LINGER_MS,
      timeouts.handler ?? 10000,
      timeouts.write ?? 10000,
    ].map((ms) => toTicks(ms)),
  );
  return server as Server<Table>;
}

/** Small whole numbers cost Espruino no variable of their own. */
function toTicks(ms: number): number {
  return Math.round(ms / TICK_MS);
}

function gatherMiddleware(earlier: Middleware[], plugin: PluginState): Middleware[] {
  let all = (plugin._early ?? []).concat(earlier);
  for (const part of plugin.use ?? []) {
    if (typeof part !== 'function') all = gatherMiddleware(all, part);
    else if (all.indexOf(part) < 0) all.push(part);
  }
  return all;
}

/** Each route gets its whole chain now, so that no request has to put one together. */
function addRoutes(root: RouteNode, plugin: PluginState, middleware: Middleware[], isRooted: Flag | undefined): void {
  for (const part of plugin.use ?? []) if (typeof part !== 'function') addRoutes(root, part, middleware, isRooted);
  if (plugin._isRooted !== isRooted) return;
  const routes = (plugin.routes ?? {}) as Record<string, Middleware | Middleware[]>;
  let route: Route | undefined;
  for (const key in routes) {
    const own = routes[key];
    route = addRoute(root, key, middleware.concat(typeof own === 'function' ? [own] : own), route, isRooted);
  }
}

function noRoute(req: RequestState, res: ResponseState): unknown {
  const attached = req._connection._attached;
  const allowed = allowedMethods(req._connection._server._routes, req._segments);
  if (allowed === '' && req.path !== '*') {
    res.statusCode = 404;
    return attached && attached._missing ? attached._missing(req, res) : { error: 'no such route' };
  }
  if (allowed !== '') res._headers = `${res._headers ?? ''}Allow: ${allowed}\r\n`;
  // A 204 goes out without its body.
  res.statusCode = req.method === 'OPTIONS' ? 204 : 405;
  return { error: `use ${allowed}` };
}

/** Apart from `serve`, so that these closures do not keep the options alive. */
function start(port: number, server: ServerState, timeoutByPhase: number[]): void {
  server._listener = listen(port, (socket) => accept(server, socket), receive, drained, closed, server);
  log(`pinroute: listening on port ${port}`);
  server._ticker = every(TICK_MS, () => {
    for (const connection of server._connections) {
      if (!connection._socket || connection._phase === Phase.Stream) continue;
      if (++connection._waited > timeoutByPhase[connection._phase] || connection._waited < 0) timeOut(connection);
    }
  });
}
