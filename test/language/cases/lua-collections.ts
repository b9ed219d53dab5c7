const opaque = <Value>(value: Value): Value => [value][0];
const untyped = (text: string) => JSON.parse(text);
function thrown(run: () => unknown): string {
  try {
    return `gave ${run()}`;
  } catch (error) {
    return (error as Error).name;
  }
}

export const only = 'lua';

export const cases = {
  'padding and trimming': () => [
    '5'.padStart(4, 'ab'),
    '5'.padEnd(2),
    ' \u00a0à\n'.trim(),
    ' a '.trimEnd(),
    'ab'.repeat(2),
  ],
  splitting: () => ['a,,b,'.split(','), 'abc'.split(''), ''.split(','), ''.split(''), 'a--b--c'.split('--', 2)],
  'the order of texts': () => ['b', 'A', 'a', '_', '10', 'B'].sort((a, b) => a.localeCompare(b)),
  'text in a URL': () => [
    encodeURIComponent('a b&é'),
    decodeURI('%41%2F'),
    ['%z', '%C3%28', '%C3', '%C3%A9'].map((text) => thrown(() => decodeURIComponent(text))),
    ['Y W\nI=', 'Y*=='].map((text) => thrown(() => atob(text))),
  ],
  'copies of an array': () => {
    const list = opaque([3, 1, 2]);
    return [
      list.toSorted(),
      list.toReversed(),
      list.with(-1, 9),
      list.toSpliced(0, 1),
      [...list].copyWithin(0, 1),
      list.concat(4, [5]),
      list,
    ];
  },
  'arrays of false': () => {
    const list = opaque([false, true, false]);
    return [list.map((on) => !on), list.filter((on) => !on), list.join(), Array.from(list), list.at(0), list.slice(1)];
  },
  sorting: () => [[10, 9, 1].sort(), ['bb', 'a', 'cc', 'd', 'aa'].sort((a, b) => a.length - b.length)],
  'built-ins as callbacks': () => [
    ['1', '2'].map(Number),
    [1.5].map(Math.floor),
    ['7', '7', '11'].map(parseInt).map(String),
  ],
  'methods of values without a type': () => {
    const { name, list, t } = untyped('{"name":" a ","list":[2,1],"t":1.25}');
    return [name.trim().toUpperCase(), list.includes(2), list.map((n: number) => n + 1).join('-'), t.toFixed(1)];
  },
  'the keys of an object': () => {
    const object = { 2: 'x', 10: 'y', a: 0, b: false };
    return [Object.entries(object), Object.keys(['a']), Object.hasOwn(object, 'b'), Object.hasOwn(object, 'c')];
  },
  'copies of an object': () => {
    const first = { list: [1], none: {}, empty: [], map: new Map([[1, 2]]) };
    const copy = structuredClone(first);
    copy.list.push(2);
    return [
      first,
      copy,
      copy.map.get(1),
      Object.assign({}, { a: 1 }, undefined, { b: 2 }),
      Object.fromEntries(copy.map),
    ];
  },
  'typed arrays': () => {
    const bytes = new Uint8Array([1, 258, -1, 4]);
    bytes.subarray(3).fill(9);
    const signed = new Int16Array(bytes.buffer);
    return [[...bytes], signed[1], bytes.slice(1).join(), bytes.reduce((a, b) => a + b), bytes[4] === undefined];
  },
  'a DataView': () => {
    const view = new DataView(new ArrayBuffer(4));
    view.setInt32(0, -2, true);
    return [view.getUint16(0), view.getInt8(1), view.getInt32(0, true), thrown(() => view.getInt16(3))];
  },
  'floats in a buffer': () => {
    const floats = new Float32Array([21.5, -0.15625, 0, Infinity, NaN]);
    const view = new DataView(floats.buffer);
    view.setFloat32(8, 0.1, true);
    return [[...floats.slice(3)].map(String), floats[1], view.getFloat32(0, true), view.getInt32(8, true)];
  },
  'text as a pattern': () => [
    [...opaque('a1b2').matchAll('\\d' as never)].map(([digit]) => digit),
    // eslint-disable-next-line @typescript-eslint/no-explicit-any
    opaque<any>('ab').match('b').index,
  ],
  'a frozen array': () => {
    const list = opaque([1]);
    Object.freeze(list);
    const changes = [() => list.push(2), () => list.pop(), () => (list[0] = 2), () => (list.length = 0)];
    const isRefused = (change: () => unknown) => {
      try {
        change();
      } catch (error) {
        return error instanceof TypeError;
      }
    };
    return [changes.map(isRefused), list, Object.isFrozen(list)];
  },
  'the fields of an error': () => [
    Object.keys(new Error('a')),
    { ...new TypeError('b') },
    JSON.stringify(new Error('c')),
  ],
  'groups and the algebra of sets': () => {
    const [odd, low] = [new Set([1, 3]), new Set([1, 2])];
    // @ts-expect-error -- These are newer than the types.
    return [Object.groupBy([1, 2, 3], (n: number) => n % 2), [...odd.union(low)], odd.isSubsetOf(low)];
  },
  'fields for a function': () => Object.assign(() => 1, { x: 1 }).x,
  'a pattern that is made at run time': () => new RegExp(opaque('a').repeat(2)).test('aa'),
  'text as bytes': () => [[...new TextEncoder().encode('é')], new TextDecoder().decode(new Uint8Array([195, 169]))],
  'the order of promises': async () => {
    const order: string[] = [];
    const timer = new Promise((done) => setTimeout(() => done(order.push('timer'))));
    void Promise.resolve().then(() => order.push('then'));
    queueMicrotask(() => order.push('task'));
    order.push('now');
    await timer;
    return order;
  },
  'many promises': () => {
    const late = () => new Promise((done) => setTimeout(done, 20, 'late'));
    return Promise.all([
      Promise.race([late(), Promise.resolve(1)]),
      Promise.any([Promise.reject(1), late()]),
      Promise.allSettled([Promise.reject('no'), 2]),
      Promise.all([late(), Promise.reject('first')]).catch((why) => why),
      Promise.resolve(false).finally(() => 3),
    ]);
  },
  'promises without a type, or of an own make': async () => {
    class Later {
      then(resolve: (value: number) => void) {
        resolve(1);
      }
    }
    const [promise, map] = [Promise.resolve(2), new Map([['a', 3]])] as ReturnType<typeof untyped>[];
    const seen: unknown[] = await Promise.all([new Later(), promise.then((n: number) => n * 2).catch(() => 0)]);
    map.forEach((value: number, key: string) => seen.push(key + value));
    return seen;
  },
  'an interval that ends itself': () =>
    new Promise((done) => {
      let count = 0;
      const timer = setInterval(() => ++count === 2 && clearInterval(timer), 10);
      setTimeout(() => done(count), 300);
    }),
};

export const refused = { 'fields for a function': 'lua', 'a pattern that is made at run time': 'lua' };

/** The Node that runs these tests may not have them. */
export const differs = { 'groups and the algebra of sets': { lua: [{ 0: [2], 1: [1, 3] }, [1, 3, 2], false] } };
