import { reject } from '../http/exchange';
import { decodePercent } from '../http/percent';
import type { Handler, Plugin, Request } from '../http/types';
import { matches, toJson } from '../platform';
import { checkField, fromText, problemWith, type Field, type ValueOf } from './fields';
import { countKeys } from '../text/json-keys';
import { replaceEach } from '../text/text';

export type ResourceField = Field & { default: unknown };

export type ResourceValue<Fields extends Record<string, ResourceField>> = {
  readonly [Name in keyof Fields]: ValueOf<Fields[Name]>;
};

export interface ResourceOptions<Value> {
  /** Called with each value that a client sets, before it counts. If this throws, the old one stays. */
  change?: (this: void, value: Value, old: Value) => void;
}

export interface Resource<Value> extends Plugin {
  readonly value: Value;
  /** Changes it from the app's side, without a call of `change`. Throws if a field does not fit. */
  update(changes: Partial<Value>): void;
}

type Values = Record<string, unknown>;

interface ResourceState extends Resource<Values> {
  value: Values;
  readonly _fields: Record<string, ResourceField>;
}

/**
 * A piece of state, served at `path`: GET reads it, PUT sets it (a field left out gets its default), POST changes
 * the fields given, and DELETE resets it. A request with any bad field gets 400, and changes nothing.
 *
 * @example
 * const heating = resource('/heating', { target: { type: 'float', min: 5, max: 30, default: 20 } });
 * serve({ use: [heating] }); // heating.value.target is a number
 */
export function resource<const Fields extends Record<string, ResourceField>>(
  path: `/${string}`,
  fields: Fields,
  options?: ResourceOptions<ResourceValue<Fields>>,
): Resource<ResourceValue<Fields>> {
  const routes: Record<string, Handler> = {};
  const state: ResourceState = { value: {}, _fields: fields, routes, update };
  state.value = merged(state, {}, undefined);
  const act: Handler = (req) => answer(state, req, (options as ResourceOptions<Values> | undefined)?.change);
  for (const method of ['GET', 'PUT', 'POST', 'DELETE']) routes[`${method} ${path}`] = act;
  return state as Resource<Values> as Resource<ResourceValue<Fields>>;
}

function update(this: ResourceState, changes: Values): void {
  this.value = merged(this, changes, this.value);
}

/** A new record, with the defaults where neither `changes` nor `base` has a field. */
function merged(state: ResourceState, changes: Values, base: Values | undefined): Values {
  const value: Values = {};
  for (const name of Object.keys(state._fields)) {
    value[name] = own(changes, name) ?? (base ? base[name] : state._fields[name].default);
    const problem = problemWith(name, state._fields[name], value[name]);
    if (problem !== undefined) throw problem;
  }
  return value;
}

/** On Espruino, every record inherits an `on`. */
function own(record: Values, name: string): unknown {
  return Object.keys(record).indexOf(name) < 0 ? undefined : record[name];
}

function answer(state: ResourceState, req: Request, change: ResourceOptions<Values>['change']): Values {
  if (req.method === 'GET' || req.method === 'HEAD') return state.value;
  const changes = req.method === 'DELETE' ? {} : readChanges(state._fields, req);
  const value = merged(state, changes, req.method === 'POST' ? state.value : undefined);
  change?.(value, state.value);
  return (state.value = value);
}

/** JSON or a form, told apart by their look, since curl calls both a form. */
function readChanges(fields: Record<string, Field>, req: Request): Values {
  const body = req.body();
  if (body === '') reject(400, 'send the fields as a JSON object or a form');
  if (!matches(body, '^[ \t\r\n]*[{]')) return readPairs(fields, body);
  const changes = req.json() as Values;
  const names = Object.keys(changes);
  for (const name of names) checkField(name, fieldNamed(fields, name), changes[name]);
  if (countKeys(body) !== names.length) reject(400, 'a field is null, or there twice');
  return changes;
}

function readPairs(fields: Record<string, Field>, body: string): Values {
  const changes: Values = {};
  for (const pair of replaceEach(body, '+', ' ').split('&')) {
    const equals = pair.indexOf('=');
    if (equals < 0) reject(400, 'send the fields as a JSON object or a form');
    const name = decodePercent(pair.substring(0, equals));
    const value = fromText(fieldNamed(fields, name), decodePercent(pair.substring(equals + 1)));
    if (own(changes, name) !== undefined) reject(400, `${toJson(name)} is there twice`);
    if (value !== undefined) checkField(name, fields[name], value);
    changes[name] = value;
  }
  return changes;
}

function fieldNamed(fields: Record<string, Field>, name: string): Field {
  const names = Object.keys(fields);
  if (names.indexOf(name) < 0) reject(400, `there is no field ${toJson(name)}; use ${names.sort().join(', ')}`);
  return fields[name];
}
