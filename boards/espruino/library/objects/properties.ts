/** Properties and prototypes. */
import { keepHidden } from './hidden';
import { hasOwnKey, isListed, ownKeys, ownNames, UNLISTED } from './keys';

type Members = Record<string, unknown>;

function refuseWrite(): never {
  throw new TypeError('Cannot assign to a read-only property');
}

function sameAsGiven(value: unknown): unknown {
  return value;
}

/** Espruino's own mark for a constant would spread, with the key's name, to each copy of the object. */
function readOnly(value: unknown): PropertyDescriptor {
  return { get: sameAsGiven.bind(undefined, value), set: refuseWrite, configurable: true };
}

export function defineKey(owner: Members, given: string, wanted: PropertyDescriptor): Members {
  const key = String(given);
  const before = describeKey(owner, key) ?? {};
  const enumerable = !!(wanted.enumerable ?? before.enumerable);
  const unlisted = hasOwnKey(owner, UNLISTED) ? (owner[UNLISTED] as string[]).filter((other) => other !== key) : [];
  if (!enumerable) unlisted.push(key);
  if (!enumerable || hasOwnKey(owner, UNLISTED)) keepHidden(owner, UNLISTED, unlisted);

  const value: unknown = 'value' in wanted ? wanted.value : before.value;
  const accessors = { get: wanted.get ?? before.get, set: wanted.set ?? before.set };
  let made = (wanted.writable ?? before.writable) ? { value, writable: true } : readOnly(value);
  if (!('value' in wanted) && (accessors.get ?? accessors.set)) made = accessors;
  return Object.defineProperty(owner, key, Object.assign(made, { enumerable, configurable: true }));
}

export function defineKeys(owner: Members, wanted: Record<string, PropertyDescriptor>): Members {
  ownKeys(wanted).forEach((key) => defineKey(owner, key, wanted[key]));
  return owner;
}

export function describeKey(owner: Members, key: string): PropertyDescriptor | undefined {
  const found = hasOwnKey(owner, key) ? Object.getOwnPropertyDescriptor(owner, key) : undefined;
  if (!found) return undefined;
  found.enumerable = isListed(owner, key);
  if (found.set === refuseWrite)
    return { value: owner[key], writable: false, enumerable: found.enumerable, configurable: false };
  if (!('value' in found)) delete found.writable;
  return found;
}

export function describeKeys(owner: Members): Members {
  const all: Members = {};
  ownNames(owner).forEach((key) => (all[key] = describeKey(owner, key)));
  return all;
}

let noParent: object | undefined;

/** Every object inherits from `Object` there, so for a parent of `null` this one covers what would show through. */
export function bareObject(): Members {
  if (!noParent) {
    noParent = { constructor: undefined, hasOwnProperty: undefined, toString: undefined, valueOf: undefined };
    keepHidden(noParent, '\xffclass', 1);
    keepHidden(noParent, '\xffnone', 1);
  }
  return Object.create(noParent) as Members;
}

export function createObject(parent: object | null, wanted?: Record<string, PropertyDescriptor>): Members {
  return defineKeys(parent === null ? bareObject() : (Object.create(parent) as Members), wanted ?? {});
}

/** A write to one of its keys then throws. Espruino cannot keep a key from being added or deleted, nor an array from changing. */
export function freezeKeys(owner: Members): Members {
  if (typeof owner !== 'object' || !owner || Array.isArray(owner)) return owner;
  Object.keys(owner).forEach((key) => {
    const member = Object.getOwnPropertyDescriptor(owner, key)!;
    if ('value' in member) Object.defineProperty(owner, key, readOnly(member.value));
  });
  return owner;
}

/** On Espruino the chain has no end. */
export function parentOf(owner: object): object | null {
  const parent = owner === Object.prototype ? null : (Object.getPrototypeOf(owner) as object | null);
  return parent && hasOwnKey(parent, '\xffnone') ? null : parent;
}

export function isParentOf(parent: object, child: unknown): boolean {
  let link = typeof child === 'object' || typeof child === 'function' ? child : null;
  while (link && (link = parentOf(link))) if (link === parent) return true;
  return false;
}
