const opaque = <Value>(value: Value): Value => [value][0];
const number = (value: number) => value;
const texts = (...values: number[]) => values.map(String);
const morning = () => new Date('2024-02-29T06:30:15.250Z');

export const only = 'lua';

export const cases = {
  'numbers from text': () => [
    texts(...['', ' 12\n', '0630', '0x1f', '1e3', '.5', '5.', '1 2', '-Infinity', '0b11'].map(Number)),
    texts(parseInt('-0x1F'), parseInt('z', 36), parseInt('12px'), parseInt(''), parseFloat('-.5e1x'), parseFloat('e')),
  ],
  'fixed places': () => [0.5, 2.5, -0.04, 1.005, 21.96, 999.995, 0].map((n) => `${n.toFixed()} ${n.toFixed(2)}`),
  'other forms of a number': () => [
    [0.00001234, 99.99, 123456].map((n) => `${n.toPrecision(3)} ${n.toExponential(1)}`),
    [
      (-255).toString(16),
      (0.75).toString(2),
      (-1234567.5).toLocaleString('en-US'),
      `${number(1e21)} ${number(1.5e-7)}`,
    ],
  ],
  'numbers as text': () =>
    texts(-0.00001234, 1e-7, 2.5e20, -1e21, 2 ** 32, 2 ** 53, 6_227_020_800, 100, 0.1, 1013.25, -Infinity),
  'tests of a number': () => [2, 2.5, NaN, Infinity].map((n) => [Number.isInteger(n), isFinite(n), isNaN(n)]),
  rounding: () => [-2.5, -0.6, 0.5, NaN].map((n) => texts(Math.round(n), Math.trunc(n), Math.ceil(n), Math.sign(n))),
  extremes: () => texts(Math.max(), Math.min(1, NaN), Math.max(...opaque([1, 3, 2])), Math.abs(number(-2))),
  'powers and angles': () =>
    [Math.log10(1000), Math.log2(8), Math.cbrt(-27), Math.hypot(3, 4), Math.exp(2), Math.cos(4), Math.atan2(-1, -2)]
      .concat(Math.asin(0.5), Math.tan(1), Math.log(0.01), Math.PI, Math.sinh(1), Math.cosh(1), Math.expm1(0.1))
      .map((n) => n.toFixed(4)),
  'the 32 bits of a product': () => [
    Math.imul(-123456789, 16777619),
    Math.imul(65535, 65535),
    Math.clz32(1),
    Math.clz32(-1),
    Math.fround(16_777_219),
  ],
  'a product beyond 32 bits': () => {
    let ms = number(30);
    ms *= 86_400_000;
    return [ms, number(1_700_000_000) * 1000, number(46_341) * number(-46_340), (number(4095) * 3_300_000) / 4095];
  },
  'a sum beyond 32 bits': () => {
    let total = number(2e9);
    total += number(2e9);
    const most = 2_147_483_647;
    return [total, number(-2e9) - number(2e9), most + 1, number(most) - number(5)];
  },
  'the remainder of a large product': () => {
    let [hash, seed] = [0, 233_279];
    for (const letter of 'hello, world') hash = (hash * 31 + letter.charCodeAt(0)) % 1_000_000_007;
    seed = (seed * 9301 + 49_297) % 233_280;
    return [hash, seed, (number(-70_000) * 70_001) % 9, (number(-2.5) * 3) % 2];
  },
  'whole numbers of more than 7 digits': () => [
    [1_700_006_399, -1_700_006_401, 7.5].map((n) => [Math.floor(n / 86_400), Math.ceil(n / 86_400), Math.trunc(n / 3)]),
    [Math.pow(number(7), 10), Math.pow(-3, number(17)), Math.round(number(1_700_000_123))],
  ],
  'a literal that is kept for its bits': () => {
    const start = 0x811c9dc5;
    return Math.imul(start, 16_777_619);
  },
  'bits that are used as a number': () => number(0xdeadbeef).toString(16),
  'counting beyond 32 bits': () => {
    let [up, down] = [opaque(2147483647), opaque(-2147483647) - 1];
    up++;
    down -= 256;
    return [up, down, opaque(2147483647) + 1].map(String);
  },
  'bits without a sign': () => [opaque(5) >>> 0, opaque(-256) >>> 0, opaque(1 << 31) >>> opaque(0)].map(String),
  'all 32 bits as text': () => [(number(-559038737) >>> 0).toString(16), (number(-1) >>> 0).toString()],
  'known bits that a float would change': () => -1 >>> 0,
  'a limit to start from': () => {
    const range = { least: Number.MAX_VALUE };
    return [Math.min(range.least, 3), [4, 2].reduce((a, b) => Math.min(a, b), Number.MAX_SAFE_INTEGER)];
  },
  'null as JSON': () => [JSON.stringify(opaque<number | null>(null)), typeof JSON.stringify(opaque(undefined))],
  'a literal beyond 32 bits': () => 1_700_000_000_123,
  'a constant beyond 32 bits': () => {
    const seconds = 1_700_000_123;
    return seconds * 1000;
  },
  'a fraction': () => number(1) / 3,
  'options of JSON': () => [
    JSON.stringify({ a: [1, {}], b: '[",', c: [] }, null, 1),
    JSON.stringify({ a: { a: 1, b: 2 }, b: 3 }, ['a']),
    JSON.stringify({ a: 1, b: 2 }, (key, value) => (key === 'a' ? undefined : value)),
    JSON.parse('{"a":[1,2]}', (_, value) => (typeof value === 'number' ? value * 2 : value)),
  ],
  "a date's parts and texts": () => {
    const date = morning();
    const parts = [date.getUTCFullYear(), date.getMonth(), date.getDate(), date.getDay(), date.getUTCMilliseconds()];
    return [
      parts,
      date,
      date.toUTCString(),
      date.toDateString(),
      new Date(1969, 11, 31, 23),
      new Date('nonsense').toString(),
    ];
  },
  'dates from text': () =>
    [
      '2024',
      '2024/3/10',
      'March 10, 2024 6:30 PM',
      '3/10/2024',
      morning().toString(),
      '2024-13-01',
      '2024-03-10',
      '2024-03-10T06:30+02:00',
      'Sun, 10 Mar 2024 06:30:00 GMT',
    ].map((text) => new Date(text).toUTCString()),
  'a date as in America': () => [
    morning().toLocaleDateString('en-US'),
    morning().toLocaleTimeString('en-US').slice(0, 7),
  ],
  'changing a date': () => {
    const date = morning();
    date.setFullYear(2025);
    date.setHours(-1, 61);
    date.setUTCDate(date.getUTCDate() + 400);
    return date;
  },
  'milliseconds that are only passed on': () => [
    [new Date(1_700_000_000_123), new Date(number(1_700_000_123) * 1000), new Date(Date.UTC(2030, 0, 31))],
    [new Date(morning().getTime() + 400 * 86_400_000), new Date(+morning() - number(90_000_001))],
    [morning().getTime() - Date.parse('2024-02-28'), Math.floor(morning().getTime() / 1000)],
    [morning().getTime() === morning().getTime(), +morning() < 1_709_188_215_251, isNaN(new Date('x').getTime())],
  ],
  'milliseconds that are kept': () => morning().getTime(),
  'the time of day': () => Date.now() > 0,
};

export const refused = {
  'bits that are used as a number': 'lua53',
  'known bits that a float would change': 'lua53',
  'a literal beyond 32 bits': 'lua53',
  'a constant beyond 32 bits': 'lua53',
  'milliseconds that are kept': 'lua53',
  'the time of day': 'lua',
};
export const differs = { 'a fraction': { lua53: 0.3333333 } };
