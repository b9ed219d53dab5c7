import { attempt, v } from '../values';

export const cases = {
  'a list of keys': () => JSON.stringify(v({ a: { a: 1, key: 2 }, key: 'x', b: [{ key: 3 }] }), ['b', 'a', 'b', 'on']),
  'a replacer': () => {
    const seen: string[] = [];
    const text = JSON.stringify(v({ a: [1, 2], key: 'x', at: new Date(0) }), function (key, value: unknown) {
      seen.push(`${key} ${typeof value} ${Array.isArray(this)}`);
      return key === 'key' || value === 2 ? undefined : value;
    });
    return [text, seen];
  },
  indents: () => [2, '\t', 0, 20].map((gap) => JSON.stringify(v({ a: [1, {}, []], b: { c: undefined } }), null, gap)),
  'what has no JSON': () => [
    [typeof JSON.stringify(v(undefined)), typeof JSON.stringify(() => 1)],
    JSON.stringify(v([undefined, () => 1, NaN, Infinity, /a/, new Error('x'), new ArrayBuffer(1)])),
  ],
  'toJSON, at any depth': () =>
    JSON.stringify(v({ a: { toJSON: (key: string) => [key, new Date(0), new Date(NaN)] } })),
  escapes: () => JSON.stringify(v({ 'a"\n': '\\u001F\u001f\u007f\v/é' })),
  'a circle': () => {
    const shared = v<unknown[]>([]);
    const twice = JSON.stringify([shared, shared]);
    shared.push({ shared });
    return [twice, attempt(() => JSON.stringify(shared))];
  },
  'a reply has what JSON.stringify would give': () => ({
    numbers: v([1 / 3, 0.1 + 0.2, 3.0000000001, 2 ** 70, NaN]),
    bytes: new Uint8Array([1, 2]),
    at: new Date(v(0)),
    constructor: 2,
    get sum() {
      return 3;
    },
  }),
  'numbers are read exactly': () =>
    ['[0.3]', '[18446744073709551617,-1.5E-7,"1.5\\" 2.5",{"1.5":0.5}]', '1e400', '21.96'].map((text): unknown =>
      JSON.parse(text),
    ),
  'the last of two keys wins': () =>
    ['{"a":1,"b":2,"a":3}', '[{"a":{"b":1,"b":2},"constructor":1,"constructor":2}]'].map((text) =>
      JSON.stringify(JSON.parse(text)),
    ),
  'a reviver': () => {
    const seen: string[] = [];
    const value: unknown = JSON.parse(v('{"a":[1,2],"b":{"c":2}}'), (key, item: unknown) => {
      seen.push(key);
      return item === 2 ? undefined : item === 1 ? 'one' : item;
    });
    return [value, seen];
  },
  'what is not JSON': () =>
    v(['', '1.', '01.5', '[1.5,]', '{1.5:1}', '"1.5']).map((text) => attempt(() => JSON.parse(text))),
};

export const refused = { 'toJSON, at any depth': 'lua' };

export const differs = {
  'a list of keys': { lua: '{"a":{"a":1},"b":[{}]}' },
  'a replacer': {
    lua: [
      '{"a":[1,null],"at":"1970-01-01T00:00:00.000Z"}',
      [' object false', 'a object false', '0 number true', '1 number true', 'at string false', 'key string false'],
    ],
  },
  'a reviver': { lua: [{ a: ['one'], b: {} }, ['0', '1', 'a', 'c', 'b', '']] },
  'a reply has what JSON.stringify would give': {
    lua53: {
      at: '1970-01-01T00:00:00.000Z',
      bytes: { '0': 1, '1': 2 },
      constructor: 2,
      numbers: [0.3333333, 0.3, 3, 1.180592e21, null],
      sum: 3,
    },
  },
};
