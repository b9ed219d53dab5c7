type StandIn = (...all: unknown[]) => unknown;

/** Makes a method of a stand-in, which takes its receiver first. */
export function asMethod(standIn: StandIn): StandIn {
  return function (this: unknown, ...given) {
    return standIn(this, ...given);
  };
}

/** Espruino's own skips an `undefined` among the arguments that it binds. */
export function bindFunction(run: StandIn, self: unknown, ...first: unknown[]): StandIn {
  return (...others) => run.apply(self, first.concat(others));
}

export function applyFunction(run: StandIn, self: unknown, given?: ArrayLike<unknown>): unknown {
  const all = [];
  for (let index = 0; given && index < given.length; index++) all.push(given[index]);
  return run.apply(self, all);
}

/** As `owner[key]`, where `owner` is a global and `table` has the stand-ins for its members. */
export function staticMember(table: Record<string, unknown>, owner: Record<string, unknown>, key: string): unknown {
  return {}.hasOwnProperty.call(table, key) ? table[key] : owner[key];
}

/** `Math.max` or `Math.min` of a list, a part at a time. */
export function extremeOf(name: 'max' | 'min', list: number[]): number {
  let extreme = Math[name]();
  for (let at = 0; at < list.length; at += 32) extreme = Math[name](extreme, ...list.slice(at, at + 32));
  return extreme;
}
