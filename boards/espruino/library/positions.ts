/** Espruino reads an infinite position as 0, and wraps a large one round. */

type Owner = Record<string, (...given: unknown[]) => unknown>;

const FARTHEST = 0x3fffffff;

export function wholePosition(given: unknown): number {
  const position = +(given as number);
  return position > FARTHEST ? FARTHEST : position < -FARTHEST ? -FARTHEST : position | 0;
}

/** As the arguments of `slice` are read: from the end if negative, and never outside. */
export function positionIn(length: number, given: unknown, otherwise = 0): number {
  const position = given === undefined ? otherwise : wholePosition(given);
  return position < 0 ? Math.max(length + position, 0) : Math.min(position, length);
}

/** Espruino's own method of that name, whose arguments are both positions. */
export function withPositions(name: string) {
  return (owner: Owner, from?: number, to?: number) =>
    owner[name](wholePosition(from), to === undefined ? to : wholePosition(to));
}

export function itemAt<Item>(items: ArrayLike<Item>, given: number): Item | undefined {
  let index = wholePosition(given);
  if (index < 0) index += items.length;
  return index < 0 ? undefined : items[index];
}
