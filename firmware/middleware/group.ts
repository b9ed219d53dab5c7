import type { PluginState, RequestState } from '../http/exchange';
import { addRoute, findRoute, type RouteNode } from '../http/router';
import type { Handler, Middleware, Params, Plugin, RouteKey } from '../http/types';
import { matches } from '../platform';

type GroupHandler<Prefix, Key> = Handler<Params<Prefix> & Params<Key>>;

export interface Group<Prefix extends string, Key extends string> {
  use?: (Middleware | Plugin)[];
  routes?: {
    [K in Key]: K extends RouteKey ? GroupHandler<Prefix, K> | [...Middleware[], GroupHandler<Prefix, K>] : never;
  };
}

interface Flattened extends PluginState {
  readonly use: Middleware[];
  readonly routes: Record<string, unknown>;
}

/**
 * Puts routes under a prefix. Its middleware runs for every request to the prefix or below it, route or no route.
 *
 * @example
 * serve({ use: [group('/api', { use: [bearerAuth({ tokens })], routes: { 'GET /time': () => getTime() } })] });
 */
export function group<Prefix extends `/${string}`, Key extends string = never>(
  prefix: Prefix,
  contents: Group<Prefix, Key>,
): Plugin {
  if (!matches(prefix, '^/[^*]*[^*/]$')) throw `the prefix "${prefix}" is not like "/api"`;
  // The router itself tells what is under the prefix, so that no spelling reaches a route and misses its middleware.
  const scope: RouteNode = {};
  addRoute(scope, `* ${prefix}/*`, [], undefined);
  const flattened: Flattened = { use: [], routes: {}, _early: [] };
  flatten(flattened, contents as PluginState, prefix, scope);
  return flattened;
}

function flatten(into: Flattened, plugin: PluginState, prefix: string, scope: RouteNode): void {
  if (plugin._isRooted) throw 'gpio(), wifi() and page() cannot go in a group';
  for (const early of plugin._early ?? []) into._early!.push(scoped(early, scope));
  for (const part of plugin.use ?? []) {
    if (typeof part === 'function') into.use.push(scoped(part, scope));
    else flatten(into, part, prefix, scope);
  }
  const routes = (plugin.routes ?? {}) as Record<string, unknown>;
  for (const key in routes) {
    const slash = key.indexOf('/');
    if (slash < 0) throw `route "${key}" has no path`;
    const fullKey = key.substring(0, slash) + prefix + (slash === key.length - 1 ? '' : key.substring(slash));
    if (into.routes[fullKey] !== undefined) throw `route "${fullKey}" is there twice`;
    into.routes[fullKey] = routes[key];
  }
}

function scoped(inner: Middleware, scope: RouteNode): Middleware {
  const middleware: Middleware = (req, res, next) => {
    if (!findRoute(scope, (req as RequestState)._segments, 1)) return middleware;
    const reply = inner(req, res, next);
    return reply === inner ? middleware : reply;
  };
  return middleware;
}
