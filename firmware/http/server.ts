import {
  BODY_LIMIT,
  BUFFER_LIMIT,
  CONNECTION_LIMIT,
  HEAD_LIMIT,
  PORT,
  REMEMBERS_REQUESTS,
  TARGET_LIMIT,
} from '../constants';
import { every, listen, log, write, type Socket } from '../platform';
import { closed, drained, receive, release, timeOut } from './connection';
import { hooks, Phase, Reply, type Connection, type PluginState, type ServerState } from './exchange';
import { initParser } from './parser';
import type { Limits, Parser } from './parser-state';
import { addRoute, type Route } from './router';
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
  const server: ServerState = {
    _routes: {},
    _middleware: [],
    _activity: 0,
    _connections: connections,
    _limits: limits,
  };
  install(server, options as Plugin);

  while (connections.length < limits.connections) {
    // Espruino searches a record from its start, and takes longest over what is not there.
    const slot: Omit<Connection, keyof Parser> = {
      _phase: Phase.Idle,
      _response: undefined,
      _waited: 0,
      _socket: undefined,
      _server: server,
      _lastActive: 0,
      _discarding: undefined,
      _backlog: undefined,
      _source: undefined,
    };
    if (REMEMBERS_REQUESTS) slot._repeatable = undefined;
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
  if (hooks._serving) hooks._serving(server);
  return server as Server<Table>;
}

/** Small whole numbers cost Espruino no variable of their own. */
function toTicks(ms: number): number {
  return Math.round(ms / TICK_MS);
}

function install(server: ServerState, plugin: PluginState): void {
  if (plugin._early) server._middleware = plugin._early.concat(server._middleware);
  for (const part of plugin.use ?? []) {
    if (typeof part !== 'function') install(server, part);
    else if (server._middleware.indexOf(part) < 0) server._middleware.push(part);
  }
  const routes = (plugin.routes ?? {}) as Record<string, Middleware | Middleware[]>;
  let route: Route | undefined;
  for (const key in routes) {
    const chain = routes[key];
    route = addRoute(server._routes, key, typeof chain === 'function' ? [chain] : chain, route);
  }
}

/** Apart from `serve`, so that these closures do not keep the options alive. */
function start(port: number, server: ServerState, timeoutByPhase: number[]): void {
  server._listener = listen(port, (socket) => accept(server._connections, socket), receive, drained, closed);
  log(`pinroute: listening on port ${port}`);
  server._ticker = every(TICK_MS, () => {
    for (const connection of server._connections) {
      if (!connection._socket || connection._phase === Phase.Stream) continue;
      // An adapter that serves by itself has no time to say that the client is active.
      if (hooks._idle && connection._phase === Phase.Idle && connection._waited === 0)
        connection._lastActive = ++server._activity;
      if (++connection._waited > timeoutByPhase[connection._phase] || connection._waited < 0) timeOut(connection);
    }
  });
}

/** Gives the socket a free slot, else that of the client that has been quiet longest and is not being answered. */
function accept(connections: Connection[], socket: Socket): void {
  let slot: Connection | undefined;
  for (const connection of connections) {
    if (!connection._socket) {
      slot = connection;
      break;
    }
    if (connection._phase <= Phase.Linger && (!slot || connection._lastActive < slot._lastActive)) slot = connection;
  }
  if (!slot) return write(socket, Reply.Busy);

  if (slot._socket) release(slot);
  socket._owner = slot;
  slot._socket = socket;
  slot._phase = Phase.FirstRequest;
  slot._waited = 0;
  slot._lastActive = ++slot._server._activity;
}
