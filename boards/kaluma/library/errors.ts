/** Gives a class of errors that takes the option `cause`, and whose instances are those of `Kind`. */
export function takingCause(Kind: ErrorConstructor): ErrorConstructor {
  function WithCause(message?: string, options?: ErrorOptions): Error {
    const error = Reflect.construct(Kind, [message], new.target ?? Kind) as Error;
    if (options instanceof Object && 'cause' in options)
      Object.defineProperty(error, 'cause', { value: options.cause, writable: true, configurable: true });
    return error;
  }
  WithCause.prototype = Kind.prototype;
  return Object.setPrototypeOf(WithCause, Kind) as ErrorConstructor;
}

function makeAggregate(): new (errors: Iterable<unknown>, message?: string, options?: ErrorOptions) => Error {
  class Aggregate extends takingCause(Error) {
    constructor(errors: Iterable<unknown>, message?: string, options?: ErrorOptions) {
      super(message, options);
      Object.defineProperty(this, 'errors', { value: [...errors], writable: true });
    }
  }
  Aggregate.prototype.name = 'AggregateError';
  return Aggregate;
}

export const ManyErrors = /* @__PURE__ */ makeAggregate();
