import type { Family } from '../table';

export const arrays: Family = {
  globals: {
    native: `Array ArrayBuffer DataView Float32Array Float64Array Int8Array Int16Array Int32Array Uint8Array
  Uint8ClampedArray Uint16Array Uint32Array`,
  },
  statics: { Array: { native: 'isArray' } },
  methods: {
    Array: {
      test: 'self instanceof Array',
      native: `concat every fill filter find findIndex forEach includes indexOf join lastIndexOf map pop push reduce
  reverse shift slice some sort splice toString unshift`,
    },
  },
};
