import { matches } from '../platform';
import type { Flag } from './parser-state';
import type { Middleware } from './types';

/**
 * The server's middleware, then the route's own, then its handler. No field is `_internal`, since the build would give it a
 * name of one letter, which Espruino takes for the index with that letter's code.
 */
export interface Route extends Array<Middleware> {
  /** Each parameter's place among the path's segments, under `:name`. Negative for a number. */
  [param: `:${string}`]: number | undefined;
}

/**
 * A tree of path segments, one plain record a node because each costs variables. A key's first or last
 * byte tells what it leads to, and keeps a client's text from naming a built-in property:
 * `/literal`, `:`, `:int>`, `:float>` and `*` lead to nodes, `METHOD ` to a route.
 */
export interface RouteNode {
  /** `/` if all its edges to nodes are literals, `:` if that is the only one, and `*` if there is a choice to make. */
  _kind?: string;
  [edge: `${'/' | ':' | '*'}${string}`]: RouteNode | undefined;
}

type Edge = '/';
type Routes = Record<string, Route | undefined>;

const enum Syntax {
  Methods = 'GET HEAD POST PUT PATCH DELETE OPTIONS',
  Parameter = '^:[0-9A-Z_a-z]+$|^:[0-9A-Z_a-z]+<int>$|^:[0-9A-Z_a-z]+<float>$',
  Int = '^[0-9]+$|^-[0-9]+$',
  Float = `${Int}|^[0-9]+[.][0-9]+$|^-[0-9]+[.][0-9]+$`,
}

/** More digits would be rounded. */
const LONGEST_INT = 15;

/** A route that is the same as the `previous` one shares its variables. */
export function addRoute(
  root: RouteNode,
  key: string,
  chain: Middleware[],
  previous: Route | undefined,
  givesWay?: Flag,
): Route {
  const segments = key.split('/');
  const route = chain as Route;
  let valid = segments.length > 1 && segments[0].endsWith(' ');
  const method = segments[0];
  valid &&= `* ${Syntax.Methods}`.split(' ').indexOf(method.slice(0, -1)) >= 0;

  let node = root;
  for (let index = 1; index < segments.length; index++) {
    const segment = segments[index];
    let edge = '/' + segment;
    if (segment === '*') {
      valid &&= index === segments.length - 1;
      route[':*'] = index;
      edge = segment;
    } else if (segment.startsWith(':')) {
      const typeAt = (segment + '<').indexOf('<');
      const name = segment.substring(0, typeAt) as `:${string}`;
      valid &&= matches(segment, Syntax.Parameter) && route[name] === undefined;
      edge = ':' + segment.substring(typeAt + 1);
      route[name] = edge === ':' ? index : -index;
    }
    const kind = edge[0] === '/' ? '/' : edge === ':' ? edge : '*';
    node._kind = (node._kind ?? kind) === kind ? kind : '*';
    node = node[edge as Edge] ??= {};
  }
  if (!valid) throw `route "${key}" is not like "GET /path/:name/:n<int>/*"`;
  const routes = node as unknown as Routes;
  if (routes[method] && !givesWay) throw `route "${key}" is there twice`;
  return (routes[method] ??= previous && isWithin(route, previous) && isWithin(previous, route) ? previous : route);
}

function isWithin(route: object, other: object): boolean {
  for (const key in route) if (route[key as never] !== other[key as never]) return false;
  return true;
}

/**
 * The route for `segments` from `index` on. The first of them is the method.
 * @resident
 */
export function findRoute(node: RouteNode, segments: string[], index: number): Route | undefined {
  // Asking for an array's length costs Espruino as much as three look-ups.
  for (let segment: string | undefined; (segment = segments[index]) !== undefined; index++) {
    if (node._kind === '*') return choose(node, segments, index);
    node = node[(node._kind === ':' && segment !== '' ? ':' : `/${segment}`) as Edge]!;
    if ((node as RouteNode | undefined) === undefined) return undefined;
  }
  return (node as unknown as Routes)[segments[0]] ?? choose(node, segments, index);
}

/**
 * At each segment a literal beats a parameter, which beats `*`.
 * @resident
 */
function choose(node: RouteNode, segments: string[], index: number): Route | undefined {
  const segment: string | undefined = segments[index];
  const routes = node as unknown as Routes;
  let route: Route | undefined;
  if (segment === undefined) route = (segments[0] === 'HEAD ' ? routes['GET '] : undefined) ?? routes['* '];
  else {
    for (const edge of [`/${segment}`, ':int>', ':float>', ':']) {
      const next = route ? undefined : node[edge as Edge];
      if (next && fits(edge, segment)) route = findRoute(next, segments, index + 1);
    }
  }
  return route ?? (node['*'] && findRoute(node['*'], segments, segments.length));
}

function fits(edge: string, segment: string): boolean {
  if (edge === ':int>') return segment.length <= LONGEST_INT && matches(segment, Syntax.Int);
  return edge === ':float>' ? matches(segment, Syntax.Float) : edge !== ':' || segment !== '';
}

/** The value of `Allow` for a path, or `''` if no route has it. */
export function allowedMethods(root: RouteNode, segments: string[]): string {
  const tried = segments.slice();
  let allowed = '';
  for (const method of Syntax.Methods.split(' ')) {
    tried[0] = `${method} `;
    if (findRoute(root, tried, 1) || (method === 'OPTIONS' && allowed !== '')) allowed += ', ' + method;
  }
  return allowed.substring(2);
}
