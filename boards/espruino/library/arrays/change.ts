/** The methods that change an array, and those that give a changed copy. */
import { rangeError } from '../errors';
import { positionIn, wholePosition } from '../positions';
import { needFunction } from './visit';

type Compare<Item> = (first: Item, second: Item) => number;

/** Without holes, and of a typed array's kind. */
function copyOf<Item>(list: Item[]): Item[] {
  return Array.isArray(list) ? list.slice() : new ((list as object).constructor as new (from: unknown) => Item[])(list);
}

function byText(first: unknown, second: unknown): number {
  return String(first) < String(second) ? -1 : 1;
}

/** Espruino's own is not stable, and recurses once for each item of a sorted array. Here `splice` does the moving. */
export function sortItems<Item>(list: Item[], compare: Compare<Item> = byText): Item[] {
  needFunction(compare);
  const sorted: Item[] = [];
  const missing: Item[] = [];
  list.forEach((item) => {
    if (item === undefined) return void missing.push(item);
    let low = 0;
    for (let high = sorted.length; low < high;) {
      const middle = (low + high) >> 1;
      if (compare(item, sorted[middle]) < 0) high = middle;
      else low = middle + 1;
    }
    sorted.splice(low, 0, item);
  });
  sorted.concat(missing).forEach((item, index) => (list[index] = item));
  // The holes go last.
  for (let index = sorted.length + missing.length; index < list.length; index++) delete list[index];
  return list;
}

export function sortedItems<Item>(list: Item[], compare?: Compare<Item>): Item[] {
  return sortItems(list.slice(), compare);
}

export function reversedItems<Item>(list: Item[]): Item[] {
  return copyOf(list).reverse();
}

/** For `push(...items)`, since Espruino's `apply` takes at most 256 arguments. */
export function pushItems(list: unknown[], items: unknown[]): number {
  items.forEach((item) => list.push(item));
  return list.length;
}

export function spliceItems(list: unknown[], ...given: number[]): unknown[] {
  const from = positionIn(list.length, given[0]);
  given[1] = given.length === 1 ? list.length : Math.max(wholePosition(given[1]), 0);
  given[0] = from;
  return list.splice(...(given as [number, number]));
}

export function splicedItems(list: unknown[], ...given: number[]): unknown[] {
  const copy = list.slice();
  spliceItems(copy, ...given);
  return copy;
}

export function itemsWith<Item>(list: Item[], given: number, item: Item): Item[] {
  let index = wholePosition(given);
  if (index < 0) index += list.length;
  if (index < 0 || index >= list.length) throw rangeError('Invalid index');
  const copy = copyOf(list);
  copy[index] = item;
  return copy;
}

export function fillItems<Item>(list: Item[], item: Item, from?: number, to?: number): Item[] {
  return list.fill(item, positionIn(list.length, from), positionIn(list.length, to, list.length));
}

export function copyItemsWithin<Item>(list: Item[], target: number, from: number, to?: number): Item[] {
  const { length } = list;
  const at = positionIn(length, target);
  list.slice(positionIn(length, from), positionIn(length, to, length)).forEach((item, index) => {
    if (at + index < length) list[at + index] = item;
  });
  return list;
}
