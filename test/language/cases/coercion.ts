/* eslint-disable -- The cases do on purpose what the rules forbid. */
// Operators and members, above all where the types say little.
const v = <T>(value: T): T => [value][0];

export const cases = {
  'members of an untyped value': () => {
    const data = JSON.parse('{"list":[10,20,30],"name":"abc","1":"one","n":5}');
    data.list[0]++;
    data.list[data.list.length] = 40;
    const sizeOf = <T extends { length: number }>(value: T) => value.length;
    const either = v<string | number[]>('xy');
    return [
      data.list,
      data.list['1'],
      data.name[1],
      data[1],
      data.n.x === undefined,
      data.name.len === undefined,
      sizeOf([1]),
      sizeOf('ab'),
      either[1],
      either.length,
    ];
  },
  'keys are strings': () => {
    const byPin: Record<number, string> = { 2: 'a' };
    byPin[v(8) / 2] = 'b';
    const list = [1, 2, 3, 4];
    const middle = list[list.length / 2];
    list.length -= 1;
    return [
      byPin,
      2 in byPin,
      '4' in byPin,
      2 in list,
      3 in list,
      middle,
      list,
      v('ab')[v(0.5)] === undefined,
      delete byPin[2],
      { ...['x'] },
    ];
  },
  remainders: () => [
    v(-1) % 5,
    v(7) % -3,
    v(-7.5) % 2,
    `${v(5) % v(0)}`,
    v(5) % Infinity,
    v(2) ** -1,
    (v(-8) / 2) % 3,
    -(-v(1)),
  ],
  bits: () => {
    let crc = -1;
    crc = (crc >>> 1) ^ 0xedb88320;
    return [
      crc,
      v(-9) >> 1,
      v(-9) >>> 28,
      v(1) << 33,
      v(1) << 31,
      ~v(5.9),
      v(-5.9) | 0,
      v(NaN) | 1,
      v<any>('6') & 3,
      v(-2) | 5,
      (v(-1) >>> 0) & 0xff,
    ];
  },
  'a missing number is NaN': () => {
    const counts: Record<string, number> = {};
    const none: number[] = [];
    counts.a++;
    counts.b += 1;
    return `${counts.a} ${counts.b} ${none[0] * 2} ${none[0] < 1} ${none[0] + 'x'} ${v(true) ? none[0] : 1}`;
  },
  'operands are read in order': () => {
    let n = v(1);
    const bump = () => ++n;
    const list = [0, 0, 0];
    let at = 0;
    list[at++] += at + 5;
    list[at] = at++ + 10;
    return [n + bump(), n + n++ + n, (n += bump()), list, (n++, n)];
  },
  'choices give an operand': () => {
    const state: { a?: number; b: number; c: string; d: boolean } = { b: 0, c: '', d: false };
    state.a ??= 1;
    state.b &&= 2;
    state.c ||= 'c';
    state.d ??= true;
    return [
      state,
      v(0) && 'x',
      v('') && 'x',
      v(NaN) || 'y',
      v<unknown>(false) ?? 1,
      !v<{}>(0),
      !!v(''),
      v(1) && v(0) ? 'yes' : 'no',
    ];
  },
  'anything as text': () => {
    const price = { valueOf: () => 5, toString: () => 'five' };
    return [
      `${[1, [2, 3]]} ${{}} ${undefined} ${price}`,
      '' + price,
      v<any>([1]) + v<any>([2]),
      v<any>(true) + 1,
      v<any>('5') + 1,
      v<any>('5') - 1,
      +v(''),
      `${-v<any>('x')}`,
    ];
  },
  'loose comparisons': () => [
    v<any>('1') == 1,
    v<any>(0) == '',
    v<any>(true) == '1',
    v<any>(undefined) == 0,
    v<any>([2]) != 2,
    v<any>('10') < 9,
    v<any>('10') < '9',
    v<any>(undefined) >= 0,
  ],
  'optional chains': () => {
    const lamp = v<{ name?: string; pins?: number[]; on: boolean; read?(): boolean; off?: () => void } | undefined>({
      name: 'hall',
      on: false,
      read() {
        return this.on;
      },
    });
    return [
      lamp?.name?.toUpperCase().length,
      lamp?.pins?.[0] ?? 'none',
      lamp?.read?.(),
      lamp?.off?.() ?? 'none',
      lamp?.on,
      delete lamp?.name,
    ];
  },
  'typeof and instanceof': () => {
    class Lamp {}
    return [
      [1, '', true, {}, [], () => 1, Lamp].map((each) => typeof each),
      [] instanceof Array,
      v<object>({}) instanceof Array,
      new Lamp() instanceof Object,
      typeof v(undefined),
    ];
  },
  'tagged templates': () => {
    const tag = (pieces: TemplateStringsArray, ...values: unknown[]) => [
      pieces.length,
      pieces[0],
      pieces.raw[0],
      values,
    ];
    return [tag`a\n${1}b${'c'}`, String.raw`\d${2}`];
  },
};
