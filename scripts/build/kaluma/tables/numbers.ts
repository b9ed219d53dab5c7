import type { Family } from '../../built-ins/table';
import { numbers as espruino } from '../../built-ins/tables/numbers';
import { borrow } from './borrow';

export const numbers: Family = {
  globals: { native: 'BigInt Infinity Math NaN Number isFinite isNaN parseFloat parseInt' },
  statics: {
    BigInt: { advice: { 'asIntN asUintN': 'Use a mask with &.' } },
    Math: {
      native: `E LN2 LN10 LOG2E LOG10E PI SQRT1_2 SQRT2 abs acos acosh asin asinh atan atan2 atanh ceil clz32 cos cosh exp
        expm1 floor fround imul log log1p log2 log10 max min pow random round sign sin sinh sqrt tan tanh trunc`,
      mended: { cbrt: 'cbrt', hypot: 'hypot' },
    },
    Number: {
      native: `EPSILON MAX_SAFE_INTEGER MAX_VALUE MIN_SAFE_INTEGER MIN_VALUE NEGATIVE_INFINITY NaN POSITIVE_INFINITY
        isFinite isInteger isNaN isSafeInteger parseFloat parseInt`,
    },
  },
  methods: {
    Number: {
      test: 'typeof self === "number"',
      native: 'toString valueOf',
      // Its own round the shortest digits, and not the number: 1.005 becomes 1.01.
      mended: borrow(espruino.methods!.Number, 'toExponential toFixed toLocaleString toPrecision'),
    },
  },
};
