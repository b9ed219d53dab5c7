/* eslint-disable no-prototype-builtins */
const v = <Value>(value: Value): Value => [value][0];

class Lamp {
  level = 1;
  get double() {
    return this.level * 2;
  }
  dim() {}
}

const toString = Object.prototype.toString;

export const cases = {
  'whole numbers come first among keys': () => {
    const mixed: Record<string, number> = v({ b: 1 });
    for (const key of ['10', '2', '07', 'a']) mixed[key] = key.length;
    return [Object.keys(mixed), Object.values(mixed), Object.entries(mixed)[0], Object.getOwnPropertyNames(mixed)];
  },
  'keys of other things': () =>
    [new Lamp(), 'ab', [5], new Error('a'), new Date(0), new Map([[1, 2]]), () => 1].map((each) => Object.keys(each)),
  assigning: () => {
    const seen: number[] = [];
    const target = {
      set a(value: number) {
        seen.push(value);
      },
    };
    Object.assign(
      target,
      {
        b: 2,
        get a() {
          return this.b;
        },
      },
      null,
      false,
    );
    return [seen, Object.assign([1, 2], [3]), Object.assign(() => 1, { x: 1 }).x];
  },
  'an object of entries': () => [Object.fromEntries(new Map([['a', 1]])), Object.fromEntries([[1, 2]])[1]],
  'own keys': () => [
    [
      Object.hasOwn({ a: undefined }, 'a'),
      Object.hasOwn({}, 'toString'),
      Object.hasOwn([1], 0),
      Object.hasOwn(new Lamp(), 'dim'),
    ],
    [
      Object.prototype.hasOwnProperty.call('ab', 'length'),
      v({ a: 1 }).hasOwnProperty('a'),
      v({ a: 1 }).propertyIsEnumerable('a'),
    ],
  ],
  'the same value': () => [Object.is(NaN, v(NaN)), Object.is({}, {}), Object.is('a', v('a')), Object.is(1, '1')],
  'a frozen object keeps its values': () => {
    const frozen: Record<string, number> = Object.freeze(v({ a: 1, b: 2 }));
    try {
      frozen.a = 5;
    } catch (error) {
      return [frozen, error instanceof TypeError, { ...frozen, a: 3 }, Object.assign({}, frozen, { b: 4 })];
    }
    return 'written';
  },
  'defined properties': () => {
    const made = Object.create({ up: 1 }, { a: { value: 1, enumerable: true } }) as Record<string, number>;
    Object.defineProperty(made, 'quiet', { value: 2, writable: true });
    Object.defineProperties(made, { twice: { get: () => made.quiet * 2, enumerable: true } });
    made.quiet = 3;
    return [
      Object.entries(made),
      made.up,
      Object.getOwnPropertyDescriptor(made, 'quiet')?.enumerable,
      Object.getOwnPropertyDescriptors({ a: 1 }).a.value,
    ];
  },
  'an object without a parent': () => {
    const counts = Object.create(null) as Record<string, number | undefined>;
    for (const word of v(['constructor', 'a', 'toString', 'a', 'valueOf'])) counts[word] = (counts[word] ?? 0) + 1;
    return [Object.entries(counts), Object.getPrototypeOf(counts) === null, Object.create(null) === counts];
  },
  prototypes: () => {
    let links = 0;
    for (let link: unknown = new Lamp(); link && links < 9; link = Object.getPrototypeOf(link)) links++;
    return [links, Lamp.prototype.isPrototypeOf(new Lamp()), (Object.setPrototypeOf({}, { a: 1 }) as { a: 1 }).a];
  },
  'the class of a value': () =>
    [null, undefined, 1, 'a', [], {}, () => 1, new Date(0), new TypeError('a'), new Set(), new Uint8Array(1)].map(
      (each) => toString.call(each),
    ),
  'calling, applying and binding': () => {
    function all(this: unknown, a?: number, b?: number) {
      return [this, a, b];
    }
    return [
      all.call({}, 1),
      all.apply({}, v(null) as never),
      all.apply({}, v([1, 2])),
      all.bind({}, undefined)(2),
      all instanceof Function,
    ];
  },
  booleans: () => [
    [0, 1, '', 'a'].filter(Boolean),
    Boolean(v('')),
    v(true).toString(),
    v(false).valueOf(),
    v({ a: 1 }).valueOf(),
  ],
  'static members by other ways': () => {
    const { keys, is } = Object;
    const Lists = Array;
    return [
      keys({ b: 1, 1: 1 }),
      is(1, 1),
      Lists.of(1),
      Object[v<'hasOwn'>('hasOwn')]({}, 'a'),
      new globalThis.Set([1]).size,
    ];
  },
  'a map takes any key': () => {
    const key = {};
    const map = new Map<unknown, unknown>([
      [1, 'number'],
      ['1', 'text'],
      [NaN, 'nan'],
    ]);
    map.set(key, 'object').set(undefined, 0).set('constructor', 1).set(1, 'again');
    return [
      [1, '1', NaN, key, {}, undefined, 'on'].map((each) => map.get(each)),
      map.size,
      map.has(null),
      map.delete(1),
      map.delete(1),
      map.size,
    ];
  },
  'a map keeps its order': () => {
    const map = new Map(Object.entries({ a: 1, b: 2, c: 3 }));
    map.delete('a');
    map.set('a', 4);
    const seen: unknown[] = [];
    map.forEach((value, key) => seen.push(key, value));
    return [
      [...map],
      [...map.keys()],
      Array.from(map.values()),
      map.entries().next().value,
      seen,
      map,
      map instanceof Map,
    ];
  },
  'a set that changes while it is walked': () => {
    const [set, seen] = [new Set([1, 2, 3]), [] as number[]];
    for (const item of set) {
      seen.push(item);
      set.delete(item);
      set.delete(2);
      if (item === 3) set.add(4);
    }
    set.add(1).add(1);
    const before = [set.size, set.has(1), [...set.entries()], [...new Set('aab')]];
    set.clear();
    return [seen, before, set.size, set instanceof Map];
  },
  'a class that extends Map': () => {
    class Counter extends Map<string, number> {
      count(key: string) {
        return this.set(key, (this.get(key) ?? 0) + 1);
      }
    }
    return [...new Counter([['a', 1]]).count('a').count('b')];
  },
  sealing: () => Object.seal(v({})),
  'a weak map': () => new WeakMap().has({}),
};

export const refused = {
  sealing: 'espruino lua',
  'a weak map': 'espruino',
  'whole numbers come first among keys': 'lua',
  assigning: 'lua',
  'own keys': 'lua',
  'defined properties': 'lua',
  'an object without a parent': 'lua',
  prototypes: 'lua',
  booleans: 'lua',
  'static members by other ways': 'lua',
};

export const differs = {
  'the class of a value': {
    lua: [
      '[object Undefined]',
      '[object Undefined]',
      '[object Number]',
      '[object String]',
      '[object Array]',
      '[object Object]',
      '[object Function]',
      '[object Date]',
      '[object Error]',
      '[object Set]',
      '[object Uint8Array]',
    ],
  },
  'a map takes any key': { lua: [['again', 'text', 'nan', 'object', null, 0, null], 6, true, true, false, 5] },
};
