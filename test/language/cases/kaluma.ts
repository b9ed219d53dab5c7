// What JerryScript 2.4 and Kaluma lack, or get wrong.
const opaque = <Value>(value: Value): Value => [value][0];
const sleep = (ms: number) => new Promise((done) => setTimeout(done, ms));

export const only = 'espruino jerry';

export const cases = {
  'newer methods of lists': () => {
    const [list, bytes] = [opaque([3, 1, 2]), opaque(new Uint8Array([3, 1, 2]))];
    const copies = [
      list.toSorted(),
      list.toReversed(),
      list.toSpliced(1, 1, 7, 8),
      list.with(-1, 9),
      [...bytes.toSorted()],
    ];
    return [
      list.at(-1),
      bytes.at(3),
      opaque('ab').at(-2),
      list.findLast((n) => n < 3),
      bytes.findLastIndex((n) => n > 5),
      copies,
      list,
    ];
  },
  "methods of the app's with such names": () => {
    const own = opaque({ at: (n: number) => n + 1, trim: () => 'own', normalize: () => 1 });
    return [own.at(1), own.trim(), own.normalize(), opaque<string | undefined>(undefined)?.trim().at(0)];
  },
  'a write outside a typed array': () => {
    const state = opaque({ bytes: new Uint8Array(2), at: 0 });
    for (let count = 0; count < 4; count++) state.bytes[state.at++] += count + 1;
    [state.bytes[-1], state.bytes[0]] = [7, 8];
    return [[...state.bytes], state.at, state.bytes[2]++ > 0];
  },
  'a length that is not whole': () => [2.5, NaN, undefined].map((size) => new Uint8Array(size as number).length),
  'a closure in a list of assignments': () => {
    let [read, count] = [() => 0, 0];
    if (opaque(true)) {
      read = () => count;
      count = 2;
    }
    const Counter = class {
      #count = 3;
      read = () => this.#count;
    };
    return [read(), new Counter().read()];
  },
  'assign copies undefined': () => Object.entries(Object.assign({ a: 1 }, { a: undefined }, null, { b: undefined })),
  'text keeps its bytes': () => [
    opaque(' voilà').trim(),
    opaque('à ').trimEnd(),
    opaque('a€').toUpperCase(),
    opaque('Aü').toLowerCase(),
  ],
  'a space in a pattern is no part of a character': () => {
    const space = opaque(/\s+/g);
    return [
      'là à'.split(space),
      `${space}`,
      new RegExp(space, '').source,
      'à b'.replace(new RegExp(opaque('\\s')), '_'),
    ];
  },
  'matchAll of a string': () => [...opaque('a.a').matchAll(opaque('a') as never)].length,
  'digits are rounded as the number is': () => [
    opaque(1.005).toFixed(2),
    opaque(1.45).toPrecision(2),
    opaque(1.45).toExponential(1),
    Math.cbrt(opaque(27)),
  ],
  'the cause of an error': () => {
    class Failure extends Error {}
    const errors = [new Failure('a', { cause: 1 }), new RangeError('b', { cause: 2 }), Error('c', {})];
    return [
      errors.map((error) => [error.cause, `${error}`, Object.keys(error)]),
      errors[0] instanceof Failure,
      errors[1] instanceof RangeError,
    ];
  },
  'newer members of Promise': async () => [
    await Promise.allSettled([1, Promise.reject(2)]),
    await Promise.any([Promise.reject(1), sleep(1).then(() => 2)]),
    await Promise.any([Promise.reject([1])]).catch((error) => [error.errors, error instanceof AggregateError]),
  ],
  'for await takes any iterable': async () => {
    async function* count() {
      yield* [1, 2];
    }
    const seen = [];
    for await (const item of count()) seen.push(item);
    for await (const item of [Promise.resolve(3), 4]) seen.push(item);
    return seen;
  },
  'a timer that clears itself': async () => {
    const seen: unknown[] = [];
    const timer = setTimeout((value) => (clearTimeout(timer), seen.push(value)), -5, 'late');
    queueMicrotask(() => seen.push('soon'));
    clearInterval(undefined);
    await sleep(10);
    return seen;
  },
  'a raw template with a bad escape': () => String.raw`C:\users\x${1}`,
  'JSON with a reviver': () =>
    JSON.parse(opaque('{"a":[1,"\\ud83d\\ude00"]}'), (_, value) => (value === 1 ? 2 : value)),
  'remainders of huge numbers': () => {
    let [seed, part] = opaque([2_000_000_011, 1]);
    seed = (seed * 1_103_515_245 + 12_345) % 2_147_483_647;
    part %= 0.1;
    return [seed, part, opaque(-1e30) % opaque(7)];
  },
  'the remainder of a BigInt': () => `${opaque(7n) % opaque(4n)}`,
  'counting up through super': () => {
    const child = {
      __proto__: { count: 1 },
      next() {
        return super.count++;
      },
    };
    return child.next();
  },
  'a method that it lacks': () => opaque('a').normalize(),
  'a static that it lacks': () => `${BigInt.asUintN(8, 257n)}`,
  'a global that it lacks': () => new WeakRef({}).deref(),
};

export const refused = {
  'for await takes any iterable': 'espruino',
  'the remainder of a BigInt': 'espruino',
  'counting up through super': 'jerry',
  'a method that it lacks': 'espruino jerry',
  'a static that it lacks': 'espruino jerry',
  'a global that it lacks': 'espruino jerry',
};
