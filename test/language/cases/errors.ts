import { attempt, v } from '../values';

const describe = (error: Error) => [error.name, error.message, String(error), error instanceof Error, error.cause];

export const cases = {
  'each class has its name': () =>
    [new Error(), new TypeError('a'), new SyntaxError('b'), new ReferenceError('c'), new RangeError('d')]
      .concat(new URIError('e'), EvalError('f'), new AggregateError([], 'g'))
      .map(describe),
  'a cause': () =>
    [new Error('a', { cause: 1 }), new TypeError('b', v({ cause: 2 })), new RangeError('c', { cause: 3 })].map(
      describe,
    ),
  'a class of errors': () => {
    class TooHot extends RangeError {
      override name = 'TooHot';
    }
    class Failed extends Error {
      constructor(readonly code: number) {
        super('failed', { cause: code });
        Error.captureStackTrace(this);
      }
    }
    const errors = [new TooHot('a'), new Failed(4)];
    return errors.map((error) => [describe(error), error instanceof RangeError, error instanceof TooHot, error]);
  },
  'what the engine throws': () => [
    attempt(() => v<{ a: { b: 1 } }>({} as never).a.b),
    attempt(() => v<{ run(): void }>({} as never).run()),
  ],
  'what a built-in throws': () => {
    try {
      return v(1).toFixed(-1);
    } catch (error) {
      return [error instanceof RangeError, error instanceof TypeError];
    }
  },
};

export const refused = { 'each class has its name': 'lua', 'a class of errors': 'lua' };
