import type { Family } from '../table';

export const objects: Family = {
  globals: {
    native: 'Boolean Function Object',
    advice: { Map: 'Use a plain object.', Set: 'Use an array or a plain object.' },
  },
  statics: {
    Object: {
      native: `assign create defineProperties defineProperty entries fromEntries getOwnPropertyDescriptor
  getOwnPropertyDescriptors getOwnPropertyNames getPrototypeOf keys setPrototypeOf values`,
    },
  },
};
