import type { Family } from '../table';

export const numbers: Family = {
  globals: { native: 'Infinity NaN Number isFinite isNaN parseFloat parseInt' },
  statics: { Number: { native: 'MAX_VALUE MIN_VALUE NEGATIVE_INFINITY NaN POSITIVE_INFINITY' } },
  methods: { Number: { test: 'typeof self === "number"', native: 'toFixed toString valueOf' } },
};
