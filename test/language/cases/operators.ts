/* eslint-disable -- The cases do on purpose what the rules forbid. */
const v = <T>(value: T): T => [value][0];
const any = (value: unknown): any => value;
const texts = (...values: unknown[]) => values.map((value) => `${value}`);

export const cases = {
  'text as a number': () => {
    const [octal, five, blank] = ['010', '5\n', ''].map(any);
    let [up, down, twice] = [octal, octal, octal];
    twice *= 2;
    return texts(
      +octal,
      -octal,
      octal * 2,
      five - 1,
      blank / 1,
      octal | 0,
      octal > 9,
      ++up,
      down--,
      down,
      twice,
      +any('1x'),
    );
  },
  'plus on anything': () => {
    const values = [1, '2', true, null, undefined, [3], {}, 0.1].map(any);
    return values.map((value) => texts(value + any(1), any(true) + value, value + ''));
  },
  'loose and strict equality': () => {
    const values = [0, '', '0', '010', 10, null, undefined, false, 'null', NaN].map(any);
    return values.map((left) => values.map((right) => +(left == right) + +(left === right)).join(''));
  },
  ordering: () => {
    const values = [9, '10', '9', null, undefined, true].map(any);
    return values.map((left) => values.map((right) => +(left < right) + 2 * +(left >= right)).join(''));
  },
  'objects as text and as numbers': () => {
    const money = { valueOf: () => 5, toString: () => 'five' };
    return [`${money}`, any(money) + 1, any(money) + '', any(money) * 2, `${[1, [0.1, null], 'a']}`, `${v({})}`];
  },
  dates: () => {
    const [early, same, late] = [0, 0, 5].map((time) => new Date(time));
    return [early < late, early <= same, early === same, early == same, +late - +early, early ? 'set' : 'unset'];
  },
  'two typed arrays of equal bytes': () => {
    const [front, back] = [new Uint8Array(2), new Uint8Array(2)];
    return [front === back, front !== back, v(front) === front];
  },
  'a date beside || and ??': () => {
    const pick = (given?: Date) => [(given || new Date(1)).getTime(), (given ?? new Date(2)).getTime()];
    return [pick(new Date(0)), pick(new Date(7)), pick()];
  },
  'fractions are written and read exactly': () => [
    0.3 === v(3) / 10,
    21.96 === v(2196) / 100,
    `${v(1) / 3}`,
    'a' + (v(0.1) + 0.2),
    `${1e-7} ${1e21}`,
  ],
  'the order of operands': () => {
    let [n, text] = v([1, 'a'] as [number, string]);
    const change = () => ((n = 10), (text += 'b'), 2);
    n += change();
    const joined = text + change();
    const list = [0, 0];
    let at = 0;
    list[at++] = at++;
    const cache: Record<string, number> = {};
    const fill = () => (cache.a = 1) + 1;
    cache.a = fill();
    return [n, joined, list, cache, at + at++ + at];
  },
  'steps of fractions, limits and missing keys': () => {
    const counts: Record<string, number> = {};
    counts.a++;
    --counts.b;
    counts.c += 1;
    let [half, top] = [v(1.5), v(2147483647)];
    return texts(counts.a, counts.b, counts.c, half++, ++half, ++top, top * top, -v(-2147483648), v(-2147483648) - 1);
  },
  remainders: () =>
    texts(
      v(-1) % 5,
      v(7) % -3,
      v(-7.5) % 2,
      v(5) % 0,
      v(5) % Infinity,
      v(2 ** 53) % 7,
      v(-2147483648) % v(-1),
      v(1) % 0.1,
    ),
  bits: () => {
    let hash = 0x811c9dc5;
    for (const letter of v('hash')) hash = ((hash ^ letter.charCodeAt(0)) * 0x01000193) >>> 0;
    const large = v(4294967295) * v(4294967295);
    return [
      hash,
      v(1) << 31,
      v(1) << v(33),
      v(-8) >>> 1,
      v(-8) >> v(33),
      v(NaN) | 0,
      v(Infinity) | 0,
      v(1e10) | 0,
      ~v(-1.5),
      v(0xffffffff) & -1,
      large | 0,
      (v(2654435761) * v(4000000000)) >>> 0,
    ];
  },
  powers: () => [v(2) ** 10, v(2) ** -1, v(-8) ** 2, v(10) ** 15, v(9) ** 0.5],
  'a length that is set': () => {
    const [emptied, cut, grown] = [0, 1, 2].map(() => [1, 2, 3]);
    emptied.length = 0;
    cut.length--;
    cut.length -= 1;
    grown.length = 4;
    const rope = v({ length: 1 });
    rope.length = 5;
    class Stack {
      items = [1];
      clear() {
        this.items.length = 0;
        return this.items;
      }
    }
    return [emptied, cut, grown.length, grown[3] === undefined, rope, new Stack().clear()];
  },
  'members that a plain object lacks': () => {
    const body = JSON.parse(v('{}'));
    const { on = 'default', emit } = body;
    const table: Record<string, number> = {};
    for (const word of ['on', 'clone', 'on', 'length']) table[word] = (table[word] ?? 0) + 1;
    body.clone ??= 1;
    body.emit ||= 2;
    const other = JSON.parse(v('{}'));
    return texts(
      on,
      emit,
      other.on,
      other?.on,
      other.length,
      'on' in other,
      'length' in other,
      other.on?.(),
      table.on,
      table.clone,
      table.length,
      body.clone,
      body.emit,
    );
  },
  'an undefined member of a fresh object': () => {
    const make = () => ({
      port: undefined,
      inner: { list: [undefined] },
      get fresh() {
        return { port: undefined };
      },
    });
    const held = make();
    const { port = 1 } = make();
    return texts(make().port ?? 80, make().inner.list[0], make()[v('port') as 'port'], held.fresh.port, port);
  },
  'indexes that are out of range': () => {
    const [text, bytes, list] = [v('ab'), new Uint8Array(1), v([1])];
    return texts(text[v(-1)], text[v(2)], bytes[v(-1)], bytes[v(1)], list[v(-1)], list[v(0.5)], any(5)[v('x')]);
  },
  'short names on an array': () => {
    const list = any([]);
    for (let i = 0; i < 130; i++) list.push(i);
    const before = texts(list.x, list.a);
    list.x = 'name';
    return [before, list.x, list[120], list.length];
  },
  'a member of nothing throws a TypeError': () =>
    [
      () => any(null).x,
      () => any(undefined)[v('x')],
      () => any(null)[0],
      () => (any(null).x = 1),
      () => any({}).run(),
    ].map((run) => {
      try {
        return run();
      } catch (error) {
        return error instanceof TypeError;
      }
    }),
  'spread and rest of objects': () => {
    const source = {
      n: 1,
      get twice() {
        return this.n * 2;
      },
    };
    const { n, ...rest } = { ...source, z: 0 };
    const { [v('n')]: picked, ...others } = v<Record<string, number>>({ n: 1, on: 2 });
    return [{ ...any(false), ...any(undefined), ...any(null), ...any(5), ...source, n: 3 }, n, rest, picked, others];
  },
  'spread and patterns of lists': () => {
    let [a, b] = v([1, 2]);
    [a, b] = [b, a];
    const [first, second = 'none', ...rest] = v('x');
    const [low, ...high] = new Uint8Array([1, 2, 3]);
    const pick = ({ at: [x, y = 9] }: { at: number[] }, ...more: number[]) => [x, y, more];
    return [
      a,
      b,
      first,
      second,
      rest,
      low,
      high,
      pick({ at: [1] }, ...new Uint8Array(2)),
      [...Array(2)].map((_, i) => i),
      [...v('ab')],
    ];
  },
  'a hole in a literal': () => (v(false) ? [1, , 2] : [[, 3].length, 1 in [0, , 2]]),
  'delete and in': () => {
    const table = any({ a: undefined, 1: 1, b: 2 });
    const get = () => table;
    return [
      'a' in table,
      1 in table,
      '1' in table,
      0 in v([1]),
      1 in v([1]),
      delete table.missing,
      delete get().b,
      'b' in table,
    ];
  },
  'tagged templates': () => {
    const tag = (parts: TemplateStringsArray, ...values: unknown[]) => [parts.join('|'), parts.raw.join('|'), values];
    return tag`a\n${v(0.5)}b${[1]}`;
  },
};

export const refused = {
  dates: 'lua53',
  'a date beside || and ??': 'lua53',
  'steps of fractions, limits and missing keys': 'lua53',
  bits: 'lua53',
};

export const differs = {
  'plus on anything': {
    lua: [
      ['2', '2', '1'],
      ['21', 'true2', '2'],
      ['2', '2', 'true'],
      ['NaN', 'NaN', 'undefined'],
      ['NaN', 'NaN', 'undefined'],
      ['31', 'true3', '3'],
      ['[object Object]1', 'true[object Object]', '[object Object]'],
      ['1.1', '1.1', '0.1'],
    ],
  },
  'loose and strict equality': {
    lua: [
      '2110000100',
      '1200000100',
      '1020000100',
      '0002100000',
      '0001200000',
      '0000022000',
      '0000022000',
      '1110000200',
      '0000000020',
      '0000000000',
    ],
  },
  ordering: { lua: ['212002', '221002', '222002', '000000', '000000', '111002'] },
  'delete and in': { lua: [false, true, true, true, false, true, true, false] },
  'fractions are written and read exactly': { lua53: [true, true, '0.3333333', 'a0.3', '1e-7 1e+21'] },
  remainders: { lua53: ['-1', '1', '-1.5', 'NaN', '5', '4', '0', '0.09999999'] },
};
