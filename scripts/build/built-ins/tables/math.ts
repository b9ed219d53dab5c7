import { words, type Family } from '../table';
import { ofAnyNumber } from './arguments';

const namesakes = (names: string) => Object.fromEntries(words(names).map((name) => [name, name]));

export const math: Family = {
  globals: { native: 'Math' },
  statics: {
    Math: {
      native: 'E LN2 LN10 LOG2E LOG10E PI SQRT1_2 SQRT2 abs atan atan2 ceil clip exp floor log randInt random sin wrap',
      mended: {
        ...namesakes('acos asin cos pow round sign sqrt tan'),
        max: ofAnyNumber('max'),
        min: ofAnyNumber('min'),
      },
      added: namesakes('acosh asinh atanh cbrt clz32 cosh expm1 fround hypot imul log10 log1p log2 sinh tanh trunc'),
    },
  },
};
