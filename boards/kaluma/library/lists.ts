/** The methods of arrays and typed arrays that have come since JerryScript 2.4. */

type Test = (item: unknown, index: number, list: unknown[]) => unknown;

function indexIn(list: ArrayLike<unknown>, given: number): number {
  const index = Math.trunc(given) || 0;
  return index < 0 ? index + list.length : index;
}

/** A string's too. */
export function itemAt(list: ArrayLike<unknown>, index: number): unknown {
  return list[indexIn(list, index)];
}

export function lastIndexWhere(list: unknown[], test: Test, self?: unknown): number {
  let index = list.length - 1;
  while (index >= 0 && !test.call(self, list[index], index, list)) index--;
  return index;
}

export function lastWhere(list: unknown[], test: Test, self?: unknown): unknown {
  const index = lastIndexWhere(list, test, self);
  return index < 0 ? undefined : list[index];
}

const copyOf = (list: unknown[]) => (Array.isArray(list) ? [...list] : (list as unknown[]).slice());

export function sortedCopy(list: unknown[], compare?: (a: unknown, b: unknown) => number): unknown[] {
  return copyOf(list).sort(compare);
}

export function reversedCopy(list: unknown[]): unknown[] {
  return copyOf(list).reverse();
}

export function splicedCopy(list: unknown[], ...change: [number, number]): unknown[] {
  const copy = copyOf(list);
  copy.splice(...change);
  return copy;
}

export function copyWith(list: unknown[], given: number, item: unknown): unknown[] {
  const [copy, index] = [copyOf(list), indexIn(list, given)];
  if (index < 0 || index >= list.length) throw new RangeError(`Invalid index : ${given}`);
  copy[index] = item;
  return copy;
}

/** For a typed array's constructor, which throws unless a length is whole. */
export function lengthOrItems(given: unknown): unknown {
  return typeof given === 'object' && given ? given : Math.trunc(given as number) || 0;
}

/** Runs at boot. JerryScript's own `join` would follow a list that holds itself until the board crashes. */
export function guardJoin(): void {
  const { join } = Array.prototype;
  const open: unknown[] = [];
  Array.prototype.join = function (separator) {
    if (open.includes(this)) return '';
    open.push(this);
    try {
      return join.call(this, separator);
    } finally {
      open.pop();
    }
  };
}
