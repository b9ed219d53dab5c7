/** What `keys()`, `values()` and `entries()` give. */

function itself(this: unknown): unknown {
  return this;
}

/** `step` gives the next value in an array, or nothing at the end. */
export function iteratorOf(step: () => unknown[] | undefined): Iterator<unknown> {
  let isDone = false;
  const next = () => {
    const found = isDone ? undefined : step();
    isDone = !found;
    return { value: found?.[0], done: isDone };
  };
  return { next, '@@iterator': itself } as Iterator<unknown>;
}

function listIterator(list: unknown[], valueAt: (index: number) => unknown): Iterator<unknown> {
  let index = 0;
  return iteratorOf(() => (index < list.length ? [valueAt(index++)] : undefined));
}

export function itemKeys(list: unknown[]): Iterator<unknown> {
  return listIterator(list, (index) => index);
}

export function itemValues(list: unknown[]): Iterator<unknown> {
  return listIterator(list, (index) => list[index]);
}

export function itemEntries(list: unknown[]): Iterator<unknown> {
  return listIterator(list, (index) => [index, list[index]]);
}
