/** `for-of`, `...` and array patterns, over what may be no array. */

type Source = ArrayLike<unknown> & Partial<Iterator<unknown>> & { '@@iterator'?: () => Source };

interface Walk {
  source: Source;
  index: number;
  value?: unknown;
  /** An iterator has given an item, and may have more. */
  isOpen?: boolean;
}

export function startWalk(items: Source): Walk {
  const isIterable = typeof items === 'object' && '@@iterator' in items;
  const source = isIterable ? items['@@iterator']!() : items;
  if (!source.next && typeof source.length !== 'number') throw new TypeError('The value is not iterable');
  return { source, index: 0 };
}

/** Puts the next item in `value`, if there is one. */
export function walkOn(walk: Walk): boolean {
  const { source } = walk;
  if (!source.next) {
    if (walk.index >= source.length) return false;
    walk.value = source[walk.index++];
    return true;
  }
  walk.isOpen = false;
  const step = source.next();
  walk.value = step.value;
  return (walk.isOpen = !step.done);
}

export function endWalk(walk: Walk | undefined): void {
  if (!walk?.isOpen) return;
  walk.isOpen = false;
  walk.source.return?.();
}

/** A new array without holes, of all the items or of the first few. */
export function listOf<Item>(items: Iterable<Item> | ArrayLike<Item>, count = Infinity): Item[] {
  const list: Item[] = [];
  const walk = startWalk(items as Source);
  while (list.length < count && walkOn(walk)) list.push(walk.value as Item);
  endWalk(walk);
  return list;
}
