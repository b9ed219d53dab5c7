import { template, types as t } from '@babel/core';
import { callSupplied } from '../gate';
import type { Family, Use } from '../table';
import { unboxed } from './boxes';

const exactly = (source: string) => () => template.expression.ast(source);

function number(use: Use) {
  const { role, args } = use;
  if (role === 'new') return unboxed(use, (value) => callSupplied('toNumber', [value]), t.numericLiteral(0));
  if (role === 'class') return undefined;
  return role === 'value' || args?.length ? 'toNumber' : 'numberOf';
}

function toLocaleString({ args }: Use) {
  const isEnglish = args?.length === 1 && t.isStringLiteral(args[0].node) && /^en(-US)?$/.test(args[0].node.value);
  return args?.length === 0 || isEnglish
    ? 'grouped'
    : { refusal: 'It knows only "en-US", and no options. Use toFixed().' };
}

export const numbers: Family = {
  globals: {
    native: 'Infinity NaN',
    mended: {
      Number: number,
      isFinite: 'becomesFinite',
      isNaN: 'becomesNaN',
      parseFloat: 'readFloat',
      parseInt: 'readInteger',
    },
    advice: { BigInt: 'Numbers are exact up to 2 ** 53.', Intl: 'Use toFixed() and padStart().' },
  },
  statics: {
    Number: {
      native: 'MAX_VALUE NEGATIVE_INFINITY NaN POSITIVE_INFINITY',
      // Espruino's is the least that has all its digits.
      mended: { MIN_VALUE: 'LEAST_NUMBER' },
      added: {
        EPSILON: exactly('1 / 4503599627370496'),
        MAX_SAFE_INTEGER: exactly('9007199254740991'),
        MIN_SAFE_INTEGER: exactly('-9007199254740991'),
        isFinite: 'isFiniteNumber',
        isInteger: 'isInteger',
        isNaN: 'isNotANumber',
        isSafeInteger: 'isSafeInteger',
        parseFloat: 'readFloat',
        parseInt: 'readInteger',
      },
    },
  },
  methods: {
    Number: {
      test: 'typeof self === "number"',
      native: 'valueOf',
      mended: { toFixed: 'toFixed', toString: ({ args }: Use) => (args?.length === 0 ? 'numberText' : 'inRadix') },
      added: { toExponential: 'toExponential', toLocaleString, toPrecision: 'toPrecision' },
    },
  },
};
