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
  'parts of a string': () => {
    const text = opaque('abcdef');
    return [text.slice(-2), text.slice(4, 2), text.substring(4, 1), text.substr(-3, 2), text.at(-1), text.charAt(1.9)];
  },
  'searching a string': () => {
    const text = opaque('a.b.c');
    const places = [text.indexOf('.', 2), text.indexOf('', 99), text.lastIndexOf('.', 2), text.lastIndexOf('x')];
    return [places, text.includes('%'), text.startsWith('b', 2), text.endsWith('b', 3), text.endsWith('')];
  },
  'padding and trimming': () => [
    '5'.padStart(4, 'ab'),
    '5'.padEnd(2),
    ' \u00a0à\n'.trim(),
    ' a '.trimEnd(),
    'ab'.repeat(2),
  ],
  splitting: () => ['a,,b,'.split(','), 'abc'.split(''), ''.split(','), ''.split(''), 'a--b--c'.split('--', 2)],
  'replacing text': () => [
    'a.a'.replace('.', "[$&$$$`$'%1$1]"),
    'aaa'.replaceAll('aa', 'b'),
    'ab'.replaceAll('', '-'),
    'a-b'.replace('-', (part, at) => `${part}${at}`),
  ],
  'the order of texts': () => ['b', 'A', 'a', '_', '10', 'B'].sort((a, b) => a.localeCompare(b)),
  'text in a URL': () => [
    encodeURIComponent('a b&é'),
    decodeURI('%41%2F'),
    ['%z', '%C3%28', '%C3', '%C3%A9'].map((text) => thrown(() => decodeURIComponent(text))),
    ['Y W\nI=', 'Y*=='].map((text) => thrown(() => atob(text))),
  ],
  'changing an array': () => {
    const list = opaque([1, 2, 3, 4, 5]);
    const taken = [
      list.splice(-2),
      list.splice(1, 0, 8, 9),
      list.unshift(6, 7),
      list.shift(),
      list.pop(),
      list.push(0, 0),
    ];
    return [taken, list.fill(4, -1).reverse(), opaque<number[]>([]).pop() === undefined];
  },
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
  flattening: () => [[1, [2, [3, []]]].flat(), [1, [2, [3]]].flat(Infinity), [1, 2].flatMap((n) => [n, [n]])],
  'searching an array': () => {
    const list = opaque([0, 5, NaN, 5]);
    const found = [list.find((n) => n), list.findLastIndex((n) => n === 5), list.indexOf(5, -1), list.indexOf(NaN)];
    return [found, list.includes(NaN), list.some((n) => n), list.every((n) => n), list.filter(Boolean)];
  },
  'arrays of false': () => {
    const list = opaque([false, true, false]);
    return [list.map((on) => !on), list.filter((on) => !on), list.join(), Array.from(list), list.at(0), list.slice(1)];
  },
  folding: () => [
    ['a', 'b', 'c'].reduceRight((all, each, at) => all + each + at),
    [1, 2].reduce((sum, n) => sum + n, 10),
    thrown(() => opaque<number[]>([]).reduce((a, b) => a + b)),
  ],
  sorting: () => [[10, 9, 1].sort(), ['bb', 'a', 'cc', 'd', 'aa'].sort((a, b) => a.length - b.length)],
  'making arrays': () => [
    Array.from({ length: 2 }, (_, at) => at * 2),
    Array.from('ab'),
    Array.from(new Set([1, 1])),
    new Array(2).fill('x'),
    [...Array(2).keys()],
    [Array.isArray([]), Array.isArray({}), Array.isArray('a')],
  ],
  'an array of blanks that is kept': () => new Array(opaque(3)),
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
  'a Map': () => {
    const map = new Map<unknown, number>([['z', 1]]).set(1, 2).set('1', 3).set(NaN, 4).set('z', 5);
    const seen: number[] = [];
    map.forEach((value) => seen.push(value + Number(map.delete(1))));
    return [seen, map.size, map.get(NaN), map.has(1), [...map.values()], JSON.stringify(map), map instanceof Map];
  },
  'a Set': () => {
    const set = new Set([3, 1, 3]);
    for (const item of set) if (item < 3) set.add(item + 1);
    const items = [...set];
    set.clear();
    return [items, set.size, [...new Set('aba')]];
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
  'items that a callback leaves undefined': () => {
    const names = opaque<{ name?: string }[]>([{}, { name: 'a' }, {}, { name: 'b' }]).map(({ name }) => name);
    return [names.filter(Boolean), names.join(), names.findIndex((name) => name === 'b'), names.includes('b')];
  },
  'patterns and their matches': () => {
    const [, hour, minute] = /^([01]?\d|2[0-3]):(\d{2})$/.exec(opaque('6:30')) ?? [];
    const pairs = [...'a=1, b=22'.matchAll(/(?<key>\w)=(\d+)/g)].map((match) => `${match.groups!.key}${match.index}`);
    return [hour, minute, pairs, 'ab'.match(/(x)?(B)/i), 'a1b22'.match(/\d+/g), 'ab1'.search('\\d'), /x/.test('a')];
  },
  'patterns that replace and split': () => [
    '1234567'.replace(/\B(?=(\d{3})+(?!\d))/g, ','),
    '<a><b> $4'.replace(/<(.+?)>|(?<!\$)\d/g, (_, name) => name.toUpperCase()),
    'grüüße'.replace(/(ü)\1/, '[$1$&]').split(/(ß)|\[/, 1),
    'a, b;c'.split(new RegExp('[,;]\\s*')),
    'abc'.replace(/x*/g, '-'),
  ],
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

export const refused = { 'a pattern that is made at run time': 'lua', 'an array of blanks that is kept': 'lua' };
