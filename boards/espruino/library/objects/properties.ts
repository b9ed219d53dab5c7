/** Properties and prototypes. Espruino keeps one attribute, that a key cannot be written, and only for a new key. */
import { keepHidden } from './hidden';
import { hasOwnKey, isListed, ownKeys, ownNames, UNLISTED } from './keys';

type Members = Record<string, unknown>;

export function defineKey(owner: Members, given: string, wanted: PropertyDescriptor): Members {
  // Espruino marks this very string as constant, so nothing else may hold it.
  const fresh = () => String(given).substring(0);
  const key = fresh();
  const before = describeKey(owner, key);
  const isAccessor = !!(wanted.get ?? wanted.set);
  if (!hasOwnKey(owner, UNLISTED) && !wanted.enumerable) keepHidden(owner, UNLISTED, []);
  if (hasOwnKey(owner, UNLISTED)) {
    const others = (owner[UNLISTED] as string[]).filter((other) => other !== key);
    owner[UNLISTED] = (wanted.enumerable ?? before?.enumerable) ? others : others.concat(key);
  }
  const made: PropertyDescriptor = { enumerable: wanted.enumerable ?? before?.enumerable, configurable: true };
  if (isAccessor || (!('value' in wanted) && (before?.get ?? before?.set))) {
    /* eslint-disable @typescript-eslint/unbound-method -- They are only passed on. */
    made.get = wanted.get ?? before?.get;
    made.set = wanted.set ?? before?.set;
    /* eslint-enable @typescript-eslint/unbound-method */
  } else {
    made.value = ('value' in wanted ? wanted.value : before?.value) as unknown;
    made.writable = !!(wanted.writable ?? before?.writable);
    if (before && before.writable !== made.writable) delete owner[key];
  }
  return Object.defineProperty(owner, fresh(), made);
}

export function defineKeys(owner: Members, wanted: Record<string, PropertyDescriptor>): Members {
  ownKeys(wanted).forEach((key) => defineKey(owner, key, wanted[key]));
  return owner;
}

export function describeKey(owner: Members, key: string): PropertyDescriptor | undefined {
  const found = hasOwnKey(owner, key) ? Object.getOwnPropertyDescriptor(owner, key) : undefined;
  if (!found) return undefined;
  found.enumerable = isListed(owner, key);
  if (!('value' in found)) delete found.writable;
  return found;
}

export function describeKeys(owner: Members): Members {
  const all: Members = {};
  ownNames(owner).forEach((key) => (all[key] = describeKey(owner, key)));
  return all;
}

export function createObject(parent: object | null, wanted?: Record<string, PropertyDescriptor>): Members {
  return defineKeys(Object.create(parent) as Members, wanted ?? {});
}

/** A write to one of its keys then throws. Espruino cannot keep a key from being added or deleted, nor an array from changing. */
export function freezeKeys(owner: Members): Members {
  if (typeof owner !== 'object' || !owner || Array.isArray(owner)) return owner;
  Object.keys(owner).forEach((key) => {
    const member = Object.getOwnPropertyDescriptor(owner, key)!;
    if ('value' in member) member.writable = false;
    if (delete owner[key]) Object.defineProperty(owner, key.substring(0), member);
  });
  return owner;
}

/** On Espruino the chain has no end. */
export function parentOf(owner: object): object | null {
  return owner === Object.prototype ? null : (Object.getPrototypeOf(owner) as object | null);
}

export function isParentOf(parent: object, child: unknown): boolean {
  let link = typeof child === 'object' || typeof child === 'function' ? child : null;
  while (link && (link = parentOf(link))) if (link === parent) return true;
  return false;
}
