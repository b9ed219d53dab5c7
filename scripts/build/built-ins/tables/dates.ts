import type { Family } from '../table';

export const dates: Family = {
  globals: { native: 'Date' },
  statics: { Date: { native: 'now parse' } },
  methods: {
    Date: {
      test: 'self instanceof Date',
      native: `getDate getDay getFullYear getHours getMilliseconds getMinutes getMonth getSeconds getTime
  getTimezoneOffset setDate setFullYear setHours setMilliseconds setMinutes setMonth setSeconds setTime toISOString
  toJSON toString toUTCString valueOf`,
    },
  },
};
