import type { Family } from '../table';

export const web: Family = {
  globals: {
    native: 'JSON atob btoa console decodeURIComponent encodeURIComponent',
    advice: {
      Buffer: 'Strings are bytes there.',
      TextEncoder: 'Strings are UTF-8 already.',
      TextDecoder: 'Strings stay UTF-8.',
    },
  },
};
