/** Espruino's errors have a `type` in place of a name, and are no kin to each other. */

type Native = Error & { type: string };

/** Run at boot, if the app looks at errors closely enough to tell. */
export function mendErrors(): void {
  [Error, TypeError, SyntaxError, ReferenceError].forEach((kind) => {
    kind.prototype.name = (new kind() as Native).type ?? kind.name;
    if (kind !== Error) Object.setPrototypeOf(kind.prototype, Error.prototype);
  });
  Error.prototype.message = '';
  Error.prototype.toString = function () {
    return this.message ? this.name + ': ' + this.message : this.name;
  };
}

export function withCause(error: Error, options?: ErrorOptions): Error {
  if (options && 'cause' in options) error.cause = options.cause;
  return error;
}

/** The keys that a standard error does not list. */
export function isErrorDetail(owner: object, key: string): boolean {
  const isDetail = key === 'message' || key === 'type' || key === 'stack' || key === 'cause';
  return isDetail && (owner instanceof Error || owner instanceof TypeError || owner instanceof SyntaxError);
}

function errorClass(name: string): new (message?: string) => Error {
  function Kind(this: Native | undefined, message?: string): Error {
    // It may be called without `new`.
    const error = this instanceof Kind ? (this as Native) : (Object.create(Kind.prototype as object) as Native);
    error.type = name;
    error.message = message === undefined ? '' : '' + message;
    return error;
  }
  Kind.prototype = Object.assign(Object.create(Error.prototype) as object, { name });
  (Kind.prototype as object).constructor = Kind;
  return Kind as never;
}

export const OutOfRange = /* @__PURE__ */ errorClass('RangeError');
export const BadUri = /* @__PURE__ */ errorClass('URIError');
export const BadEval = /* @__PURE__ */ errorClass('EvalError');

/** As `new RangeError(message)`, without a class that would stay in memory. */
export function rangeError(message: string): Error {
  return Object.assign(new Error(message), { type: 'RangeError', name: 'RangeError' });
}
