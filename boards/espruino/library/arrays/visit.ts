/**
 * The methods that call back, for arrays and typed arrays. Espruino's own follow the links between the items, and so
 * go astray where there are holes, or where the callback changes the array.
 */

type Visitor = (this: unknown, item: unknown, index: number, list: unknown[]) => unknown;
type Reducer = (sum: unknown, item: unknown, index: number, list: unknown[]) => unknown;

export function needFunction(given: unknown): void {
  if (typeof given !== 'function') throw new TypeError(`${typeof given} is not a function`);
}

export function someItem(list: unknown[], test: Visitor, self?: unknown): boolean {
  needFunction(test);
  for (let index = 0, end = list.length; index < end; index++) {
    if (index in list && test.call(self, list[index], index, list)) return true;
  }
  return false;
}

export function everyItem(list: unknown[], test: Visitor, self?: unknown): boolean {
  needFunction(test);
  return !someItem(list, (item, index) => !test.call(self, item, index, list));
}

export function forEachItem(list: unknown[], visit: Visitor, self?: unknown): void {
  needFunction(visit);
  someItem(list, (item, index) => void visit.call(self, item, index, list));
}

export function mapItems(list: unknown[], change: Visitor, self?: unknown): unknown[] {
  needFunction(change);
  const changed = new Array<unknown>(list.length);
  someItem(list, (item, index) => void (changed[index] = change.call(self, item, index, list)));
  return changed;
}

/** Before 2v29, Espruino's own leaves a hole where the callback gives `undefined`. */
export function mapWithoutHoles<Item>(list: Item[], change: (item: Item, index: number) => unknown): unknown[] {
  const changed = list.map(change);
  if (changed.length < list.length || changed.includes(undefined))
    list.forEach((_, index) => index in changed || (changed[index] = undefined));
  return changed;
}

export function filterItems(list: unknown[], test: Visitor, self?: unknown): unknown[] {
  needFunction(test);
  const kept: unknown[] = [];
  someItem(list, (item, index) => void (test.call(self, item, index, list) && kept.push(item)));
  return kept;
}

/** Gives the item, and its index. */
function firstFound(list: unknown[], test: Visitor, self: unknown, step: 1 | -1): [unknown, number] {
  needFunction(test);
  for (let end = list.length, index = step > 0 ? 0 : end - 1; index >= 0 && index < end; index += step) {
    const item = list[index];
    if (test.call(self, item, index, list)) return [item, index];
  }
  return [undefined, -1];
}

export function findItem(list: unknown[], test: Visitor, self?: unknown): unknown {
  return firstFound(list, test, self, 1)[0];
}

export function findItemIndex(list: unknown[], test: Visitor, self?: unknown): number {
  return firstFound(list, test, self, 1)[1];
}

export function findLastItem(list: unknown[], test: Visitor, self?: unknown): unknown {
  return firstFound(list, test, self, -1)[0];
}

export function findLastItemIndex(list: unknown[], test: Visitor, self?: unknown): number {
  return firstFound(list, test, self, -1)[1];
}

/** `sum` has the first value, or nothing. Espruino's own takes `undefined` for nothing. */
function reduced(list: unknown[], add: Reducer, sum: unknown[], step: 1 | -1): unknown {
  needFunction(add);
  for (let end = list.length, index = step > 0 ? 0 : end - 1; index >= 0 && index < end; index += step) {
    if (index in list) sum = [sum.length > 0 ? add(sum[0], list[index], index, list) : list[index]];
  }
  if (sum.length === 0) throw new TypeError('Reduce of empty array with no initial value');
  return sum[0];
}

export function reduceItems(list: unknown[], add: Reducer, ...first: unknown[]): unknown {
  return reduced(list, add, first, 1);
}

export function reduceItemsBack(list: unknown[], add: Reducer, ...first: unknown[]): unknown {
  return reduced(list, add, first, -1);
}
