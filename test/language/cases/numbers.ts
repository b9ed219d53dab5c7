import { attempt, v } from '../values';

// They need more than the 32 bits of NodeMCU's ESP32, for which there is lua-values.ts.
export const only = 'espruino jerry lua51';

const near = (value: number) => value.toPrecision(13);

export const cases = {
  'toFixed carries, and goes by the exact value': () =>
    v([21.96, 9.99, 1.45, 8.345, -0.04, 0.5, 0, 1e21, 123456789012.25, NaN]).map((x) => [
      x.toFixed(),
      x.toFixed(1),
      x.toFixed(2),
    ]),
  'toPrecision and toExponential': () =>
    v([0, 99.95, 0.00001234, -123456, 1e-7]).map((x) => [x.toPrecision(3), x.toExponential(1), x.toExponential()]),
  'the shortest digits': () =>
    v([0.1 + 0.2, 1 / 3, 1 % 0.1, 0.99999999, 2 ** 70, 1e-7, 1700000000123.5]).map((x) => x.toString()),
  'another radix': () => [v(255).toString(16), v(-0.1).toString(2), v(2 ** 40 + 0.5).toString(36), v(5).valueOf()],
  'thousands apart': () => [v(1234567.8915).toLocaleString('en-US'), v(-999).toLocaleString('en-US')],
  'too many digits': () => [attempt(() => v(1).toFixed(101)), attempt(() => v(1).toString(1))],
  Number: () =>
    v<unknown[]>([
      '0630',
      '5\n',
      '',
      ' ',
      '0x1F',
      '0b11',
      '1e3',
      '.5',
      '5.',
      '1e',
      '-',
      '12px',
      '-Infinity',
      true,
      [7],
      {},
    ])
      .map(Number)
      .map(String),
  'parseInt and parseFloat': () =>
    v(['010', ' -7.9e1x', '0x1f', '18446744073709551617', '0.3', 'px', '']).map((text) =>
      [parseInt(text), Number.parseInt(text, 8), parseFloat(text), Number.parseFloat(text)].map(String),
    ),
  'what is a number': () =>
    v<number[]>([5, 5.5, NaN, Infinity, 2 ** 53, '5' as never, 'x' as never]).map((x) => [
      [isNaN(x), isFinite(x), Number.isNaN(x), Number.isFinite(x), Number.isInteger(x), Number.isSafeInteger(x)],
    ]),
  "Number's constants": () =>
    [
      [Number.EPSILON, Number.MAX_SAFE_INTEGER, Number.MIN_SAFE_INTEGER, Number.MAX_VALUE, Number.MIN_VALUE],
      [Number.NaN, Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY],
    ].map((row) => row.map(String)),
  "Math's constants": () => [Math.E, Math.LN2, Math.LN10, Math.LOG2E, Math.LOG10E, Math.PI, Math.SQRT1_2, Math.SQRT2],
  rounding: () =>
    v([2.5, -2.5, -1.7, 0.49999999999999994, 1e20]).map((x) =>
      [Math.round, Math.trunc, Math.floor, Math.ceil, Math.sign, Math.abs, Math.fround].map((round) => round(x)),
    ),
  'exact roots, powers and logarithms': () => [
    [Math.sqrt(v(49)), Math.sqrt(v(2)), Math.cbrt(v(-27)), Math.hypot(v(3), 4), Math.log2(v(8)), Math.log10(v(1000))],
    [Math.pow(v(10), 15), Math.pow(v(10), -2), Math.pow(v(1.5), 20), Math.pow(v(-2), 11), Math.pow(v(9), 1.5)],
  ],
  curves: () =>
    v([0.3, -0.9]).map((x) => [
      [Math.sin(x), Math.cos(x), Math.tan(x * 9), Math.asin(x), Math.acos(x), Math.atan(x), Math.atan2(x, -1)].map(
        near,
      ),
      [Math.sinh(x), Math.cosh(x), Math.tanh(x), Math.asinh(x), Math.acosh(x + 2), Math.atanh(x)].map(near),
      [Math.exp(x), Math.expm1(x), Math.log(x + 1), Math.log1p(x), Math.pow(7, x)].map(near),
    ]),
  'bits and bounds': () => [
    [
      Math.imul(v(0x7fffffff), 31),
      Math.imul(v(-5), 0xfffffff1),
      Math.clz32(v(1)),
      Math.clz32(v(-1)),
      Math.random() < 1,
    ],
    [Math.max(), Math.min(v(1), NaN), Math.max(v(1), 3, 2)].map(String),
  ],
};

export const refused = { 'toPrecision and toExponential': 'lua', curves: 'lua' };

export const differs = {
  'thousands apart': { lua: ['1,234,567.891', '-999'] },
  "Number's constants": {
    lua: [
      [
        '2.220446049250313e-16',
        '9007199254740991',
        '-9007199254740991',
        '1.7976931348623157e+308',
        '4.94065645841247e-324',
      ],
      ['NaN', '-Infinity', 'Infinity'],
    ],
  },
};
