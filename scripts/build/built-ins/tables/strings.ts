import type { Family } from '../table';

export const strings: Family = {
  globals: { native: 'String RegExp' },
  statics: { String: { native: 'fromCharCode' } },
  methods: {
    String: {
      test: 'typeof self === "string"',
      native: `charAt charCodeAt concat endsWith includes indexOf lastIndexOf match padEnd padStart repeat replace
  replaceAll slice split startsWith substr substring toLowerCase toString toUpperCase trim valueOf`,
    },
  },
};
