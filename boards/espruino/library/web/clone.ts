import { namedError } from '../errors';

type Holder = Record<string, unknown>;
/** A map or a set, told by its look so that neither is linked for this. */
interface Collection {
  forEach(visit: (value: unknown, key: unknown) => void): void;
  has?: unknown;
  set?(key: unknown, value: unknown): void;
  add?(value: unknown): void;
}

/** As `structuredClone`. */
export function deepCopy(root: unknown): unknown {
  const originals: unknown[] = [];
  const copies: unknown[] = [];
  const copyOf = (value: unknown) => {
    if (typeof value === 'function') throw namedError('DataCloneError', 'A function could not be cloned.');
    if (typeof value !== 'object' || value === null) return value;
    if (originals.indexOf(value) < 0) copies[originals.push(value) - 1] = shellOf(value);
    return copies[originals.indexOf(value)];
  };
  const result = copyOf(root);
  // The lists grow meanwhile. A board's stack is too short for recursion.
  for (let at = 0; at < originals.length; at++) fill(copies[at] as Holder, originals[at] as Holder, copyOf);
  return result;
}

function isCollection(value: object): value is Collection {
  return typeof (value as Collection).has === 'function' && typeof (value as Collection).forEach === 'function';
}

function isTyped(value: object): value is Uint8Array {
  return (value as Uint8Array).buffer instanceof ArrayBuffer && typeof (value as Uint8Array).subarray === 'function';
}

function shellOf(value: object): object {
  const Kind = value.constructor as new (from?: unknown) => object;
  if (Array.isArray(value)) return new Array<unknown>(value.length);
  if (value instanceof Date) return new Date(value.getTime());
  if (value instanceof ArrayBuffer) return new Uint8Array(new Uint8Array(value)).buffer;
  if (isTyped(value)) return new Kind(value);
  if (isCollection(value)) return new Kind();
  const keepsKind = value instanceof Error || value instanceof RegExp;
  return keepsKind ? (Object.create(Object.getPrototypeOf(value) as object) as object) : {};
}

function fill(copy: Holder, original: Holder, copyOf: (value: unknown) => unknown): void {
  if (original instanceof Date || original instanceof ArrayBuffer || isTyped(original)) return;
  if (isCollection(original)) {
    const { set, add } = copy as unknown as Collection;
    original.forEach((value, key) =>
      set ? set.call(copy, copyOf(key), copyOf(value)) : add!.call(copy, copyOf(value)),
    );
    return;
  }
  for (const key of Object.keys(original)) copy[key] = copyOf(original[key]);
  if (original instanceof Error) copy.message = original.message;
}
