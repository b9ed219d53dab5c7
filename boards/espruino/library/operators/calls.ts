/** Calls with `...`, and the errors that Espruino throws by itself. */

type Maker = new (...args: unknown[]) => object;

/** Espruino's `apply` takes 256 arguments at most, each on the stack. */
const MOST_ARGUMENTS = 32;

/** As `list.push(...items)`. */
export function pushAll(list: unknown[], items: unknown[]): unknown {
  if (!Array.isArray(list)) return (list as unknown[]).push(...items);
  for (let index = 0, count = items.length; index < count; index++) list.push(items[index]);
  return list.length;
}

/** As `Math.max(...items)`, or `min`. */
export function pickAmong(pick: (...items: number[]) => number, items: number[]): number {
  let best = pick();
  for (let from = 0; from < items.length; from += MOST_ARGUMENTS)
    best = pick(best, ...items.slice(from, from + MOST_ARGUMENTS));
  return best;
}

/** As `new maker(...args)`. Espruino keeps the `this` that a function was bound to even then, which only its own ignore. */
export function construct(maker: Maker, args: unknown[]): object {
  if (isNative(maker)) return new (maker.bind(null, ...args))();
  const made = Object.create(maker.prototype as object) as object;
  const result: unknown = maker.apply(made, args);
  return typeof result === 'object' && result ? result : made;
}

export function isNative(maker: unknown): boolean {
  return String(maker).indexOf('[native code]') >= 0;
}

/** Espruino throws a plain error for a member of `undefined`, or a call of what is no function. */
export function mendCaught(error: unknown): void {
  if (!(error instanceof Error) || error.constructor !== Error) return;
  if (
    !/^Can't read property '|^Field or method "|^Function ".*" not found!|^Expecting function, got /.test(error.message)
  )
    return;
  Object.setPrototypeOf(Object.assign(error, { type: 'TypeError' }), TypeError.prototype);
}
