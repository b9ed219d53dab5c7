/* eslint-disable no-sparse-arrays */
const v = <Value>(value: Value): Value => [value][0];

/** What is newer than the types that an app is given. */
type Newer<Item> = Item[] &
  Record<'toSorted' | 'toReversed' | 'toSpliced' | 'with', (...given: number[]) => Item[]> &
  Record<'findLast' | 'findLastIndex', (test: (item: Item) => boolean) => number>;

function thrown(run: () => unknown): unknown {
  try {
    return run();
  } catch (error) {
    return (error as Error).name;
  }
}

export const cases = {
  'making arrays': () => [
    Array.from({ length: 2 }, (_, i) => i * 2),
    Array.from('ab'),
    Array.from(new Set([1, 1])),
    Array.of(3),
    Array.isArray(v([])),
    new Array<number>(v(2)).fill(7),
  ],
  'both ends': () => {
    const list = v([1, 2, 3]);
    return [list.push(4, 5), list.pop(), list.shift(), list.unshift(0), list.at(-1), list.at(9), list.reverse()];
  },
  'looking for an item': () => [
    [v([1, 2, 1]).indexOf(1, -1), v([1, 2, 1]).lastIndexOf(1), v([1, 2, 1]).lastIndexOf(1, -2), v([NaN]).indexOf(NaN)],
    [v([NaN]).includes(NaN), v<unknown[]>([1]).includes('1'), v([1]).includes(1, Infinity)],
    [v([1, 5, 9]).find((x) => x > 1), v([1, 5]).findIndex((x) => x > 9), v([1, , 3]).findIndex((x) => !x)],
  ],
  'callbacks, with holes and a this': () => [
    new Array(2).map(() => 1).length,
    v([1, 2]).filter(function (this: number, x) {
      return x > this;
    }, 1),
    [v([1, , 3]).every((x) => x), v([1, 2]).some((x) => x > 1)],
  ],
  'a callback that changes the array': () => {
    const [list, seen] = [v([1, 2, 3, 4]), [] as number[]];
    list.forEach((x, i) => (seen.push(x), x === 2 ? list.splice(i, 1) : list.push(0)));
    return [list, seen];
  },
  'a listener that takes itself off the list': () => {
    const heard: number[] = [];
    const listeners: (() => unknown)[] = [() => listeners.splice(0, 1), () => heard.push(2), () => heard.push(3)];
    listeners.forEach((listener) => listener());
    return heard;
  },
  'more arguments than apply takes': () => {
    const [codes, list] = [new Array<number>(300).fill(65), v([1])];
    return [
      list.push(...codes),
      Math.max(...list),
      Math.min(0, ...list),
      String.fromCharCode(...codes).length,
      String.fromCharCode.apply(null, codes).length,
    ];
  },
  'a callback that gives undefined': () => [
    v([1, 2, 3])
      .map((x) => (x === 2 ? x : undefined))
      .map((x) => x ?? 0),
    Object.values({ a: undefined }).length,
  ],
  reducing: () => [
    v([1, 2]).reduce<number | undefined>((sum, x) => (sum ?? 10) + x, undefined),
    v(['a', 'b']).reduceRight((all, x) => all + x),
    thrown(() => v<number[]>([]).reduceRight((a) => a)),
  ],
  'a sort is stable, and takes little stack': () => [
    v([10, 9, undefined, 1]).sort(),
    v(['bb', 'a', 'cc', 'd', 'aa']).sort((a, b) => a.length - b.length),
    Array.from({ length: 120 }, (_, i) => i).sort((a, b) => b - a)[0],
  ],
  splicing: () =>
    [[1], [1, -1, 9], [-2, Infinity], [1, 1, 8, 9], []].map((given) => {
      const list = [1, 2, 3];
      return [list.splice(...(given as [number, number])), list];
    }),
  'slices, fills and copies': () => [
    v([1, 2, 3]).slice(1, v(Infinity)),
    v([1, 2, 3]).fill(0, -9, -1),
    v([1, 2, 3, 4]).copyWithin(1, 0, 2),
  ],
  joining: () => [
    v<unknown[]>([1]).concat(undefined, [2, , 3], [[4]]),
    v([0.1 + v(0.2), , null, [1, 2]]).join(';'),
    v([1.5, 2]).toString(),
  ],
  flattening: () => [
    v([1, [2, [3, [4]]]]).flat(),
    v([1, [2, [3, [4]]]]).flat(Infinity),
    v([1, 2]).flatMap((x) => (x > 1 ? [x, [x]] : [])),
  ],
  'changed copies': () => {
    const list = v([3, 1, 2]) as Newer<number>;
    const bytes = new Uint8Array([10, 9]) as Uint8Array & Pick<Newer<number>, 'toSorted' | 'with'>;
    return [
      [list.toSorted(), list.toReversed(), list.toSpliced(0, 1), list.with(-1, 0), thrown(() => list.with(3, 0)), list],
      [
        list.findLast((x) => x < 3),
        list.findLastIndex((x) => x > 2),
        bytes.toSorted().join(),
        bytes.with(0, 257).join(),
      ],
    ];
  },
  iterators: () => [[...v(['a', 'b']).entries()], [...v(['a', 'b']).keys()], v(['a']).values().next()],
  'borrowed methods': () => {
    const like = { length: 2, 0: 'a', 1: 'b' };
    const slice = Array.prototype.slice;
    const list = [1];
    Array.prototype.push.call(like, 'c');
    Array.prototype.push.apply(list, [2, 3]);
    return [
      Array.prototype.slice.call(like, 1),
      [].map.call('ab', (x: string) => x + x),
      slice.call(['a'], 0),
      like,
      list.concat.apply([], [list, 4]),
    ];
  },
  'typed arrays of each kind': () => [
    [new Int8Array([200]), new Uint8Array([-1]), new Int16Array([4e4]), new Uint16Array([-1])].map((each) => each[0]),
    [new Int32Array([2 ** 31]), new Uint32Array([-1]), new Float32Array([0.5]), new Float64Array([0.1])].map((each) =>
      each.join(),
    ),
    [new Uint8Array().length, new Uint16Array(new ArrayBuffer(8), 2, 0).length, [...new Uint8Array(new Set([1, 2]))]],
    [
      [...Uint8Array.from('12', Number)],
      [...Int16Array.of(1, -2)],
      Int32Array.BYTES_PER_ELEMENT,
      v(new Int16Array(1)).BYTES_PER_ELEMENT,
    ],
    [
      ArrayBuffer.isView(new Uint8Array(1)),
      ArrayBuffer.isView([]),
      new Uint8Array([1, 2, 3]).buffer.slice(1).byteLength,
    ],
  ],
  'a typed array gives typed arrays': () => {
    const bytes = v(new Uint8Array([3, 20, 100]));
    const made = [
      bytes.slice(1),
      bytes.filter((x) => x > 3),
      bytes.map((x) => x * 3),
      bytes.subarray(1, 9),
      bytes.slice().reverse().sort(),
    ];
    return [
      made.map((each) => [each instanceof Uint8Array, ...each]),
      [bytes.indexOf(3.5), bytes.every((x) => x > 3), bytes.some((x) => x > 3)],
      thrown(() => bytes.set([1, 2], 2)),
    ];
  },
  'a clamped array rounds': () => {
    const levels = new Uint8ClampedArray([1.5, 2.5, 300, 0, 0, 0]);
    levels[3] = v(127.6);
    levels[2] *= 0.5;
    levels.set([0.7], 4);
    return [[...levels.fill(1.9, 5)], [...levels.map((x) => x * 0.9)], [...Uint8ClampedArray.of(0.6)]];
  },
  'a view keeps within its ends': () => {
    const view = new DataView(new ArrayBuffer(32), 2);
    view.setInt8(0, -2);
    view.setUint8(1, 200);
    view.setInt16(2, -300, true);
    view.setUint16(4, 60000);
    view.setInt32(6, -70000);
    view.setUint32(10, 4e9, true);
    view.setFloat32(14, 1.5);
    view.setFloat64(18, 0.25, true);
    return [
      [view.getInt8(0), view.getUint8(1), view.getInt16(2, true), view.getUint16(4), view.getInt32(6)],
      [
        view.getUint32(10, true),
        view.getFloat32(14),
        view.getFloat64(18, true),
        view.byteLength,
        thrown(() => view.getUint16(29)),
      ],
    ];
  },
};

export const refused = {
  'typed arrays of each kind': 'lua',
  'a typed array gives typed arrays': 'lua',
  'a clamped array rounds': 'lua',
  'a view keeps within its ends': 'lua',
};

export const differs = {
  'a callback that gives undefined': { lua: [[0, 2, 0], 0] },
  joining: { lua53: [[1, null, 2, null, 3, [4]], '0.3;;;1,2', '1.5,2'] },
};
