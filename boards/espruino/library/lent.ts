/** For `Array.prototype.slice.call(x)` and the like. Espruino keeps no methods on those prototypes, and its own take nothing array-like. */

type StandIn = (self: unknown, ...given: unknown[]) => unknown;

export function ownMethod(name: string): StandIn {
  return (self, ...given) => (self as Record<string, (...given: unknown[]) => unknown>)[name](...given);
}

export function lentToText(standIn: StandIn): StandIn {
  return (self, ...given) => {
    if ((self ?? null) === null) throw new TypeError('A method of String was called on undefined or null');
    return standIn(String(self), ...given);
  };
}

/** It works on a copy, and then stores what has changed. */
export function lentToList(standIn: StandIn): StandIn {
  return (self, ...given) => {
    if (Array.isArray(self)) return standIn(self, ...given);
    const items = self as Record<number, unknown> & { length: number };
    const list = new Array<unknown>(items.length > 0 ? items.length | 0 : 0);
    const { length } = list;
    for (let index = 0; index < length; index++) {
      if (typeof self === 'string' || index in items) list[index] = items[index];
    }
    const before = list.slice();
    const result = standIn(list, ...given);
    for (let index = 0; index < length || index < list.length; index++) {
      if (index >= list.length) delete items[index];
      else if (![before[index]].includes(list[index])) items[index] = list[index];
    }
    if (list.length !== length) items.length = list.length;
    return result === list ? self : result;
  };
}
