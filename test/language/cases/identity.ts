// What a value or a function can tell of itself.
const opaque = <Value>(value: Value): Value => [value][0];

function sum(first: number, _unused: number, more = 0) {
  return first + more;
}

export const only = 'espruino jerry';

export const cases = {
  'values made with new': () => {
    const [text, count] = [new String(opaque(0.1)), new Number(opaque('010'))];
    return [
      text.length,
      `${text}!`,
      +count + 1,
      count.toFixed(1),
      new Boolean(opaque('')).valueOf(),
      new String(),
      text,
    ];
  },
  'the type of a value made with new': () => typeof new String(opaque('a')),
  'typed arrays of equal content as keys': () => {
    const [first, second] = [new Uint8Array(2), new Uint8Array(2)];
    const names = new Map<unknown, string>([
      [first, 'a'],
      [null, 'b'],
      [second, 'c'],
    ]);
    return [
      names.size,
      names.get(second),
      names.get(null),
      names.has(new Uint8Array(2)),
      new Set([first, second, first]).size,
    ];
  },
  'the date of 0 is true': () => [opaque(new Date(0)) && 'yes', opaque<Date | 0>(0) && 'no'],
  'a write between the items of a typed array': () => {
    const bytes = new Uint8Array(3);
    for (let at = -1; at < 4; at++) bytes[at / 2] = at + 5;
    bytes[opaque(0.5)]++;
    bytes[opaque(2)] += 2;
    return [...bytes];
  },
  'this in a plain call': () => {
    function look(this: { size: number } | void) {
      return [this === undefined, typeof this, (this as { size: number } | undefined)?.size];
    }
    return [look(), look.call({ size: 1 })];
  },
  'the name and length of a function': () => {
    const later = async (_first: number, ..._others: number[]) => {};
    return [sum.name, sum.length, later.name, later.length];
  },
  'the name of a function that is passed on': () => [sum].map((run) => run.name + run(1, 2)),
  'a function made of text': () => [
    new Function('a', 'b', 'const [c] = [a * 1]; return `${c / b} ${[a].at(-1)}`')('010', 3),
    Function('return this')() === globalThis,
  ],
  'a malformed URI': () => {
    try {
      return decodeURIComponent(opaque('%zz'));
    } catch (error) {
      return [error instanceof URIError, Object.keys(error as object)];
    }
  },
};

export const refused = {
  'the type of a value made with new': 'espruino',
  'the name of a function that is passed on': 'espruino',
};
