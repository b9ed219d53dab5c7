import type { Family } from '../table';

export const math: Family = {
  globals: { native: 'Math' },
  statics: {
    Math: {
      native: `E LN2 LN10 LOG2E LOG10E PI SQRT1_2 SQRT2 abs acos asin atan atan2 ceil clip cos exp floor log max min pow
  randInt random round sign sin sqrt tan wrap`,
    },
  },
};
