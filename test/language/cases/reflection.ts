// What only JerryScript has of the standard.
type OldDate = Date & { getYear(): number; setYear(year: number): number; toGMTString(): string };

export const only = 'jerry';

export const cases = {
  'a list that holds itself': () => {
    const list: unknown[] = [1];
    list.push([2, list]);
    return list.join('-');
  },
  'proxies and weak sets': () => {
    const doubled = new Proxy({ size: 2 }, { get: (owner, key) => Reflect.get(owner, key) * 2 });
    return [doubled.size, Reflect.ownKeys(doubled), new WeakSet([doubled]).has(doubled)];
  },
  'objects that are closed': () =>
    [{ a: 1 }, Object.preventExtensions({ a: 1 }), Object.freeze([1])].map((each) => [
      Object.isExtensible(each),
      Object.isSealed(each),
      Object.isFrozen(each),
    ]),
  'symbols as keys': () => {
    const own = { [Symbol.for('a')]: 1, [Symbol.toStringTag]: 'Own', [Symbol.toPrimitive]: () => 7 };
    const any = { [Symbol.hasInstance]: () => true };
    const spread = { length: 1, 0: 'a', [Symbol.isConcatSpreadable]: true };
    return [
      Object.getOwnPropertySymbols(own).map(Symbol.keyFor),
      {}.toString.call(own),
      +own,
      own instanceof any,
      [].concat(spread as never),
      Array[Symbol.species] === Array,
      Array.prototype[Symbol.unscopables].keys,
      String(Symbol.asyncIterator),
    ];
  },
  "a pattern of the app's own": () => {
    const own = {
      [Symbol.match]: () => 1,
      [Symbol.replace]: () => 2,
      [Symbol.search]: () => 3,
      [Symbol.split]: () => 4,
    } as never;
    return ['a'.match(own), 'a'.replace(own, ''), 'a'.search(own), 'a'.split(own), String(Symbol.matchAll)];
  },
  'arrays of 64 bits': () => `${new BigInt64Array([-1n])[0]} ${new BigUint64Array([-1n])[0]}`,
  'what is left from old times': () => {
    const date = new Date(0) as OldDate;
    return [date.setYear(99), date.getYear(), date.toGMTString(), unescape('%41')];
  },
};
