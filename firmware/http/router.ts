import { matches } from '../platform';
import type { Middleware } from './types';

/** The route's own middleware, then its handler. */
export interface Route extends Array<Middleware> {
  /** Each parameter's place among the path's segments, under `:name`. Negative for a number. */
  [param: `:${string}`]: number | undefined;
}

/**
 * A tree of path segments, one plain record a node because each costs variables. The first byte of
 * a key tells what it leads to, and keeps a client's text from naming a built-in property:
 * `/literal`, `:`, `:int>`, `:float>` and `*` lead to nodes, ` METHOD` to a route.
 */
export interface RouteNode {
  [edge: string]: RouteNode | Route | undefined;
}

const enum Syntax {
  Methods = 'GET HEAD POST PUT PATCH DELETE OPTIONS',
  Parameter = '^:[0-9A-Z_a-z]+$|^:[0-9A-Z_a-z]+<int>$|^:[0-9A-Z_a-z]+<float>$',
  Int = '^[0-9]+$|^-[0-9]+$',
  Float = `${Int}|^[0-9]+[.][0-9]+$|^-[0-9]+[.][0-9]+$`,
}

/** More digits would be rounded. */
const LONGEST_INT = 15;

/** A route that is the same as the `previous` one shares its variables. */
export function addRoute(root: RouteNode, key: string, chain: Middleware[], previous: Route | undefined): Route {
  const segments = key.split('/');
  const route = chain.slice() as Route;
  let valid = segments.length > 1 && segments[0].endsWith(' ');
  const method = ' ' + segments[0].slice(0, -1);
  valid &&= ` * ${Syntax.Methods}`.split(' ').indexOf(method.substring(1)) > 0;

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
    node = (node[edge] ??= {}) as RouteNode;
  }
  if (!valid) throw `route "${key}" is not like "GET /path/:name/:n<int>/*"`;
  if (node[method]) throw `route "${key}" is there twice`;
  return (node[method] = previous && isWithin(route, previous) && isWithin(previous, route) ? previous : route);
}

function isWithin(route: object, other: object): boolean {
  for (const key in route) if (route[key as never] !== other[key as never]) return false;
  return true;
}

/** The route for `segments` from `index` on. At each segment a literal beats a parameter, which beats `*`. */
export function findRoute(node: RouteNode, method: string, segments: string[], index: number): Route | undefined {
  const segment: string | undefined = segments[index];
  let route: RouteNode | Route | undefined;
  if (segment === undefined) {
    route = node[' ' + method] ?? (method === 'HEAD' ? node[' GET'] : undefined) ?? node[' *'];
  } else {
    let next = node['/' + segment] as RouteNode | undefined;
    if (next) route = findRoute(next, method, segments, index + 1);
    if (!route && segment !== '') {
      next = node[':int>'] as RouteNode | undefined;
      if (next && segment.length <= LONGEST_INT && matches(segment, Syntax.Int)) {
        route = findRoute(next, method, segments, index + 1);
      }
      next = node[':float>'] as RouteNode | undefined;
      if (!route && next && matches(segment, Syntax.Float)) route = findRoute(next, method, segments, index + 1);
      next = node[':'] as RouteNode | undefined;
      if (!route && next) route = findRoute(next, method, segments, index + 1);
    }
  }
  return (route ?? (node['*'] && findRoute(node['*'] as RouteNode, method, segments, segments.length))) as
    Route | undefined;
}

/** The value of `Allow` for a path, or `''` if no route has it. */
export function allowedMethods(root: RouteNode, segments: string[]): string {
  let allowed = '';
  for (const method of Syntax.Methods.split(' ')) {
    if (findRoute(root, method, segments, 1) || (method === 'OPTIONS' && allowed !== '')) allowed += ', ' + method;
  }
  return allowed.substring(2);
}
