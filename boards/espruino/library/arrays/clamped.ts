/** Espruino's `Uint8ClampedArray` cuts fractions off, where the standard's rounds them. */
import { fillItems } from './change';
import { arrayFrom } from './make';
import { newTyped, setTyped } from './typed';

type Change = (this: unknown, ...given: unknown[]) => number;

/** What to store in `owner`, whatever that is, in place of `value`. A half goes to the even side. */
export function fittedTo(owner: unknown, value: number): number {
  if (!(owner instanceof Uint8ClampedArray)) return value;
  if (!(value > 0 && value < 255)) return value >= 255 ? 255 : 0;
  const nearest = Math.floor(+value + 0.5);
  return nearest - value === 0.5 ? nearest - (nearest % 2) : nearest;
}

export function newClamped(source?: ArrayLike<number> | number, offset?: number, length?: number): unknown {
  const made = newTyped(Uint8ClampedArray as never, source, offset, length);
  if (Array.isArray(source) || (source as Float32Array | undefined)?.subarray) setClamped(made, source as number[]);
  return made;
}

export function setClamped(typed: Uint8Array<ArrayBuffer>, items: ArrayLike<number>, offset?: number): void {
  const fit = (item: unknown) => fittedTo(typed, item as number);
  setTyped(typed, typed instanceof Uint8ClampedArray ? (arrayFrom(items, fit) as number[]) : items, offset);
}

export function fillClamped(typed: number[], item: number, from?: number, to?: number): number[] {
  return fillItems(typed, fittedTo(typed, item), from, to);
}

export function mapClamped(typed: Uint8Array, change: Change, self?: unknown): Uint8Array {
  return typed.map((item, index) => fittedTo(typed, change.call(self, item, index, typed)));
}
