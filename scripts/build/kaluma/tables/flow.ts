import { types as t } from '@babel/core';
import { callSupplied } from '../../built-ins/gate';
import { words, type Family, type StandIn } from '../../built-ins/table';
import { errors } from '../../built-ins/tables/errors';
import { appMentions } from '../../program';
import { borrow } from './borrow';

const ERRORS = words('Error EvalError RangeError ReferenceError SyntaxError TypeError URIError');

const errorClass =
  (name: string): StandIn =>
  ({ program, path, role, args }) => {
    const isMade = role === 'new' || role === 'call';
    const mayGetCause = isMade
      ? !args || args.length > 1
      : path.key === 'superClass' && appMentions(program, /^cause$/);
    return mayGetCause ? callSupplied('takingCause', [t.identifier(name)]) : undefined;
  };

export const flow: Family = {
  globals: {
    native: 'Promise',
    mended: {
      ...Object.fromEntries(ERRORS.map((name) => [name, errorClass(name)])),
      setTimeout: 'startTimeout',
      setInterval: 'startInterval',
      clearTimeout: 'stopTimer',
      clearInterval: 'stopTimer',
    },
    added: { AggregateError: 'ManyErrors', queueMicrotask: 'queueJob' },
    advice: { setImmediate: 'Use setTimeout.' },
  },
  statics: {
    Error: { added: borrow(errors.statics!.Error, 'captureStackTrace') },
    Promise: {
      native: 'all race reject resolve',
      added: { allSettled: 'allSettled', any: 'firstFulfilled', withResolvers: 'withResolvers' },
    },
  },
};
