/** Espruino's errors have a `type` in place of a name, and are no kin to each other. */

type Native = Error & { type: string; errors?: unknown };
type ErrorClass = new (message?: unknown, options?: unknown) => Error;

/** Runs at boot, if the app looks at errors closely enough to tell. */
export function mendErrors(): void {
  for (const kind of [Error, TypeError, SyntaxError, ReferenceError]) {
    // In the simulator they are right already.
    if (kind.name) return;
    (kind as { name: string }).name = kind.prototype.name = (new kind() as Native).type;
    if (kind !== Error) Object.setPrototypeOf(kind.prototype, Error.prototype);
  }
  Error.prototype.message = '';
  Error.prototype.toString = function () {
    return this.name && this.message ? this.name + ': ' + this.message : this.name || this.message;
  };
}

/** Espruino throws a plain `Error` where a value is not what it is taken for. */
export function classifyError(error: unknown): void {
  const pattern =
    /^Can't read property |^Cannot read property |^Function ".*" not found!$|^Expecting a* *function|^Field or method /;
  if (error instanceof Error && (error as Native).type === 'Error' && pattern.test(error.message)) {
    (error as Native).type = 'TypeError';
    Object.setPrototypeOf(error, TypeError.prototype);
  }
}

export function withCause(error: Error, options?: unknown): Error {
  if (typeof options === 'object' && options && 'cause' in options) error.cause = options.cause;
  return error;
}

/** The keys that a standard error does not list. */
export function isErrorDetail(owner: object, key: string): boolean {
  const isError = owner instanceof Error || owner instanceof TypeError || owner instanceof SyntaxError;
  if (!isError && !(owner instanceof ReferenceError)) return false;
  if (key === 'name') return (owner as Native).name === (owner as Native).type;
  return key === 'type' ? /Error$/.test((owner as Native).type) : /^message$|^stack$|^cause$|^errors$/.test(key);
}

/** A class for instances of this prototype. Unlike Espruino's own, it can be extended, and it takes a cause. */
export function errorClassOf(prototype: Error): ErrorClass {
  function Kind(this: unknown, message?: unknown, options?: unknown): Error {
    // It may be called without `new`.
    const error = (this instanceof Kind ? this : Object.create(prototype)) as Native;
    if (message !== undefined) hide(error, 'message', String(message));
    hide(error, 'stack', String(error));
    if (typeof options === 'object' && options && 'cause' in options) hide(error, 'cause', options.cause);
    return error;
  }
  Kind.prototype = prototype;
  return Kind as never;
}

function hide(owner: object, key: string, value: unknown): void {
  Object.defineProperty(owner, key, { value, writable: true, configurable: true });
}

function newErrorClass(name: string, wrap?: (Kind: ErrorClass) => unknown): ErrorClass {
  const prototype = Object.create(Error.prototype) as Error;
  const Kind = (wrap ? wrap(errorClassOf(prototype)) : errorClassOf(prototype)) as ErrorClass;
  Kind.prototype = prototype;
  hide(prototype, 'name', name);
  hide(prototype, 'constructor', Kind);
  hide(Kind, 'name', name);
  return Kind;
}

function withErrorsFirst(Kind: ErrorClass): unknown {
  return function (this: Error, errors: unknown[], message?: string, options?: unknown) {
    const error = (Kind as unknown as (...given: unknown[]) => Error).call(this, message, options);
    hide(error, 'errors', errors.slice());
    return error;
  };
}

export const OutOfRange = /* @__PURE__ */ newErrorClass('RangeError');
export const BadUri = /* @__PURE__ */ newErrorClass('URIError');
export const BadEval = /* @__PURE__ */ newErrorClass('EvalError');
export const AllFailed = /* @__PURE__ */ newErrorClass('AggregateError', withErrorsFirst);

/** The app's classes of errors, by name. Only one that it names has to stay in memory. */
const prototypes: Record<string, Error | undefined> = {};

export function useRangeError(): void {
  prototypes.RangeError = OutOfRange.prototype as Error;
}

export function useUriError(): void {
  prototypes.URIError = BadUri.prototype as Error;
}

/** For the library to throw. */
export function namedError(name: string, message: string): Error {
  const error = new Error(message) as Native;
  hide(error, 'type', name);
  // Kaluma, which shares this, has the standard's classes.
  const prototype =
    prototypes[name] ?? (globalThis as unknown as Record<string, ErrorConstructor | undefined>)[name]?.prototype;
  if (prototype) Object.setPrototypeOf(error, prototype);
  else hide(error, 'name', name);
  return error;
}

export function rangeError(message: string): Error {
  return namedError('RangeError', message);
}

/** Espruino's errors have what there is of a stack. */
export function captureNoStack(): void {}
