/** Reading and listing an object's members. */
import { rangeError } from '../errors';
import { ownKeys } from '../objects/keys';
import { isNative } from './calls';

type Members = Record<string, unknown>;

/** Espruino lists no key that starts with this byte. */
const HIDDEN = /* @__PURE__ */ String.fromCharCode(255);

/**
 * As `owner[key]`. On Espruino every value inherits `on`, `emit`, `clone` and their like, and a string or typed array
 * throws for a key that it lacks, such as -1.
 */
export function read(owner: Members, key: string): unknown {
  let value;
  try {
    value = owner[key];
  } catch (error) {
    if ((owner ?? null) === null || (typeof owner === 'object' && !(owner.buffer instanceof ArrayBuffer))) throw error;
  }
  return typeof value === 'function' && isStray(owner, key, value) ? undefined : value;
}

/** As `key in owner`. */
export function has(key: string, owner: Members): boolean {
  return key in owner && !(isEmitterKey(key) && isStray(owner, key, owner[key]));
}

function isEmitterKey(key: string): boolean {
  return 'on emit clone addListener prependListener removeListener removeAllListeners'.split(' ').indexOf(key) >= 0;
}

/** Espruino's own modules and objects, such as `Wifi` or a socket, do send events. */
function isStray(owner: Members, key: string, value: unknown): boolean {
  if (typeof owner === 'function' || value !== ({} as Members)[key] || !isEmitterKey(key)) return false;
  const maker = owner.constructor;
  const isStandard = typeof owner !== 'object' || maker === Object || Array.isArray(owner) || owner instanceof Error;
  return isStandard || !isNative(maker);
}

/** As `owner.length = length`, which Espruino does not allow for an array. */
export function setLength(owner: { length: number }, length: number): number {
  if (!Array.isArray(owner)) return (owner.length = length);
  if (length >>> 0 !== +length) throw rangeError('Invalid array length');
  if (length > owner.length) {
    owner[length - 1] = 0;
    delete owner[length - 1];
  } else owner.splice(length, owner.length);
  return length;
}

/** Espruino's `defineProperty` would drop the other of a getter and a setter. */
export function defineAccessor(kind: 'get' | 'set', owner: object, key: string, run: () => unknown): object {
  const { get, set } = Object.getOwnPropertyDescriptor(owner, key) ?? {};
  return Object.defineProperty(owner, key, { get, set, [kind]: run, configurable: true, enumerable: true });
}

/** As `{ ...source }`. `Object.assign` throws on `false` or a string, and calls a getter without its object. */
export function spreadInto(target: Members, source: Members): Members {
  if (source && (typeof source === 'object' || typeof source === 'string')) {
    for (const key of ownKeys(source)) target[key] = source[key];
  }
  return target;
}

/** What `for (key in owner)` goes through. */
export function keysForIn(owner: Members | undefined): string[] {
  if (!owner || typeof owner === 'number' || typeof owner === 'boolean') return [];
  const keys = ownKeys(owner);
  if (typeof owner !== 'object' || Array.isArray(owner) || owner instanceof Error) return keys;
  const parent = Object.getPrototypeOf(owner) as Members;
  if (parent === Object.prototype) return keys;
  return keys.concat(keysForIn(parent).filter((key) => key !== 'constructor' && keys.indexOf(key) < 0));
}

export function stillHas(owner: Members, key: string): boolean {
  return typeof owner !== 'object' || key in owner;
}

/** Marks a class's prototype, whose members `for-in` leaves out. */
export function hideMembers(prototype: object): void {
  Object.defineProperty(prototype, HIDDEN + 'class', { value: 1 });
}

let privateNames = 0;

/** The key of a `#name`. */
export function privateKey(): string {
  return HIDDEN + '#' + privateNames++;
}
