import type { Family } from '../table';

export const promises: Family = {
  globals: { native: 'Promise clearInterval clearTimeout setInterval setTimeout' },
  statics: { Promise: { native: 'all reject resolve' } },
  methods: { Promise: { test: 'self instanceof Promise', native: 'catch then' } },
};
