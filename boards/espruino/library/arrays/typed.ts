/** Typed arrays and their buffers. The methods that they share with arrays have the same stand-ins. */
import { rangeError } from '../errors';
import { positionIn } from '../positions';
import { sortItems } from './change';
import { arrayFrom } from './make';
import { filterItems } from './visit';

type Typed = Uint8Array<ArrayBuffer>;
type Kind = new (source: unknown, offset?: number, length?: number) => Typed;
type Compare = (first: number, second: number) => number;

const kindOfTyped = (typed: Typed) => typed.constructor as Kind;

export function bytesPerItem(owner: Typed): number {
  return isTyped(owner) ? new (kindOfTyped(owner))(1).byteLength : (owner as Typed).BYTES_PER_ELEMENT;
}

function isTyped(value: unknown): value is Typed {
  return !!(value as Typed).subarray && (value as Typed).buffer instanceof ArrayBuffer;
}

export function isBufferView(value: unknown): boolean {
  return typeof value === 'object' && value !== null && (value instanceof DataView || isTyped(value));
}

/** Espruino's own needs an argument, takes nothing array-like, and reads a length of 0 as "all the rest". */
export function newTyped(Kind: Kind, source?: unknown, offset = 0, length?: number): Typed {
  if (source instanceof ArrayBuffer) {
    const size = new Kind(1).byteLength;
    const end = length === undefined ? source.byteLength : offset + length * size;
    if (offset > end || end > source.byteLength || offset % size || end % size) throw rangeError('Invalid range');
    return length === 0 ? new Kind(0) : new Kind(source, offset, length);
  }
  if (typeof source !== 'object' || source === null) return new Kind(+((source ?? 0) as number));
  return new Kind(Array.isArray(source) || isTyped(source) ? source : arrayFrom(source as []));
}

export function typedFrom(Kind: Kind) {
  return (items: [], change?: () => number, self?: unknown) => new Kind(arrayFrom(items, change, self));
}

export function typedOf(Kind: Kind) {
  return (...items: number[]) => new Kind(items);
}

/** Espruino's own goes beyond the ends. */
export function typedPart(typed: Typed, from?: number, to?: number): Typed {
  return typed.subarray(positionIn(typed.length, from), positionIn(typed.length, to, typed.length));
}

/** Espruino's own `slice` and `filter` give plain arrays. */
export function sliceTyped(typed: Typed, from?: number, to?: number): Typed {
  return new (kindOfTyped(typed))(typedPart(typed, from, to));
}

export function filterTyped(typed: Typed, test: () => unknown, self?: unknown): Typed {
  return new (kindOfTyped(typed))(filterItems(typed as never, test, self));
}

/** Espruino's own drops what does not fit. */
export function setTyped(typed: Typed, items: ArrayLike<number>, offset = 0): void {
  if (offset < 0 || items.length + offset > typed.length) throw rangeError('offset is out of bounds');
  typed.set(typeof items !== 'object' || isTyped(items) ? items : (arrayFrom(items) as number[]), offset);
}

function byValue(first: number, second: number): number {
  return isNaN(second) && !isNaN(first) ? -1 : first - second;
}

export function sortTyped(typed: Typed, compare: Compare = byValue): Typed {
  return sortItems(typed as never, compare) as never;
}

export function sortedTyped(typed: Typed, compare?: Compare): Typed {
  return sortTyped(sliceTyped(typed), compare);
}

export function sliceBuffer(buffer: ArrayBuffer, from?: number, to?: number): ArrayBuffer {
  return sliceTyped(new Uint8Array(buffer), from, to).buffer;
}
