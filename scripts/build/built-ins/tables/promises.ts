import { habitsOf } from '../habits';
import type { Family, Use } from '../table';

const ifMinded = (name: string) => (use: Use) => (habitsOf(use.program).mindsTimers ? name : undefined);
const stop = ({ args }: Use) => (!args ? 'stopOneOrAll' : args.length === 0 ? 'stopAllTimers' : 'stopTimer');

/** `Promise` itself is replaced at boot: see `values.ts`. */
export const promises: Family = {
  globals: {
    native: 'Promise',
    mended: {
      changeInterval: ifMinded('changeTimer'),
      clearInterval: stop,
      clearTimeout: stop,
      setInterval: ifMinded('startInterval'),
      setTimeout: ifMinded('startTimeout'),
    },
    added: { queueMicrotask: 'queueJob' },
    advice: { 'setImmediate clearImmediate': 'Use setTimeout().' },
  },
  statics: {
    Promise: {
      native: 'reject resolve',
      added: {
        all: 'promiseAll',
        allSettled: 'promiseAllSettled',
        any: 'promiseAny',
        race: 'promiseRace',
        withResolvers: 'promiseWithResolvers',
      },
    },
  },
  methods: { Promise: { test: 'self instanceof Promise', native: 'catch then', added: { finally: 'promiseFinally' } } },
};
