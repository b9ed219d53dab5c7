import type { Family } from '../table';

export const errors: Family = {
  globals: { native: 'Error ReferenceError SyntaxError TypeError' },
};
