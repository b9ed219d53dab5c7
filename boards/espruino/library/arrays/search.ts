import { positionIn, wholePosition } from '../positions';

/** Espruino's own finds a `NaN` in the variable that it came from, and cannot count from the end. */
export function itemIndexOf(list: unknown[], item: unknown, from?: number): number {
  if (typeof item === 'number' && isNaN(item)) return -1;
  return [].indexOf.call(list, item as never, positionIn(list.length, from));
}

export function itemLastIndexOf(list: unknown[], item: unknown, ...from: number[]): number {
  const start = from.length > 0 ? wholePosition(from[0]) : -1;
  if (typeof item === 'number' && isNaN(item)) return -1;
  for (let index = start < 0 ? list.length + start : Math.min(start, list.length - 1); index >= 0; index--) {
    // `===` would compare two objects by their `valueOf`.
    if (index in list && [list[index]].indexOf(item) === 0) return index;
  }
  return -1;
}

export function includesItem(list: unknown[], item: unknown, from?: number): boolean {
  return list.includes(item, positionIn(list.length, from));
}
