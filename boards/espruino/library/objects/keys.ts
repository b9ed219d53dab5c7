/** What goes through an object's own keys. */
import { mapWithoutHoles } from '../arrays/visit';
import { isErrorDetail } from '../errors';
import { listOf } from '../operators/iteration';

type Members = Record<string, unknown>;

/** The keys that `defineProperty` was told not to list. */
export const UNLISTED = '\xffunlisted';

export function hasOwnKey(owner: unknown, key: string): boolean {
  if ((owner ?? null) === null) throw new TypeError('Cannot convert undefined or null to object');
  const isPlain = typeof owner === 'object' && !Array.isArray(owner) && !(owner as Uint8Array).subarray;
  if (isPlain || typeof owner === 'function') return key !== '__proto__' && {}.hasOwnProperty.call(owner, key);
  if (key === 'length') return typeof owner === 'string' || Array.isArray(owner);
  return Object.keys(owner!).includes('' + key);
}

/** Whole numbers come first, and in order. */
function inOrder(keys: string[]): string[] {
  if (!/,\d/.test(',' + keys.join())) return keys;
  const byIndex: string[] = [];
  const others = keys.filter((key) => '' + (+key & 0x7fffffff) !== key || !(byIndex[+key] = key));
  return byIndex.filter(() => true).concat(others);
}

export function ownNames(owner: object): string[] {
  return inOrder(Object.getOwnPropertyNames(owner));
}

export function ownKeys(owner: Members): string[] {
  const unlisted = hasOwnKey(owner, UNLISTED) && (owner[UNLISTED] as string[]);
  const keys = inOrder(Object.keys(owner));
  if (typeof owner === 'function') return keys.filter((key) => key !== 'prototype');
  if (typeof owner !== 'object' || (!unlisted && owner.constructor === Object)) return keys;
  if (owner instanceof Date || hasOwnKey(owner, '\xffclass')) return [];
  return keys.filter((key) => !(unlisted && unlisted.includes(key)) && !isErrorDetail(owner, key));
}

export function isListed(owner: Members, key: string): boolean {
  return ownKeys(owner).includes('' + key);
}

export function ownValues(owner: Members): unknown[] {
  return mapWithoutHoles(ownKeys(owner), (key) => owner[key]);
}

export function ownEntries(owner: Members): unknown[] {
  return ownKeys(owner).map((key) => [key, owner[key]]);
}

/** Espruino's own takes only plain objects, and passes getters and setters by. */
export function assignKeys(target: Members, ...sources: Members[]): Members {
  sources.forEach((source) => {
    if (source) ownKeys(source).forEach((key) => (target[key] = source[key]));
  });
  return target;
}

export function objectOfEntries(entries: Iterable<[string, unknown]>): Members {
  const made: Members = {};
  listOf(entries).forEach((entry) => (made[entry[0]] = entry[1]));
  return made;
}
