/**
 * Espruino's own `Promise` takes a turn longer to resolve than the standard's, turns a fulfilled promise into a
 * rejected one at a late `catch`, and reports a rejection before there was time to handle it.
 */
import { classifyError } from '../errors';
import { queueJob } from './jobs';

type Handler = ((value: unknown) => unknown) | null | undefined;
type Settle = (value: unknown) => void;
type Executor = (resolve: Settle, reject: Settle) => void;

/** Espruino lists no key that starts with this byte. */
interface Pledge {
  /** Until it is settled. */
  '\xffw'?: (() => void)[];
  '\xffv'?: unknown;
  '\xffok'?: boolean;
  '\xffseen'?: boolean;
  then(onValue: Handler, onError?: Handler): Pledge;
}

/** Runs at boot. The firmware's promises are of this kind too from then on. */
export function replacePromise(): void {
  function Pledge(this: Pledge, executor: Executor): void {
    this['\xffw'] = [];
    if (executor === (Pledge as unknown)) return;
    if (typeof executor !== 'function') throw new TypeError('Promise resolver is not a function');
    follow(this, executor, undefined);
  }
  const pending = () => new (Pledge as unknown as new (mark: unknown) => Pledge)(Pledge);

  Pledge.prototype.then = function (this: Pledge, onValue: Handler, onError: Handler) {
    const next = pending();
    const react = () => pass(this, this['\xffok'] ? onValue : onError, next);
    this['\xffseen'] = true;
    if (this['\xffw']) this['\xffw'].push(react);
    else queueJob(react);
    return next;
  };
  Pledge.prototype.catch = function (this: Pledge, onError: Handler) {
    return this.then(undefined, onError);
  };
  Pledge.resolve = (value: unknown) => (value instanceof Pledge ? value : adopt(pending(), value));
  Pledge.reject = (reason: unknown) => settle(pending(), false, reason);
  globalThis.Promise = Pledge as never;
}

/** Hands `start` the two functions, of which only the first call counts. */
function follow(pledge: Pledge, start: Executor, self: unknown): void {
  let calls = 0;
  try {
    start.call(
      self,
      (value) => void (calls++ || adopt(pledge, value)),
      (reason) => void (calls++ || settle(pledge, false, reason)),
    );
  } catch (error) {
    if (!calls++) settle(pledge, false, error);
  }
}

function pass(from: Pledge, handler: Handler, to: Pledge): void {
  try {
    if (typeof handler === 'function') adopt(to, handler(from['\xffv']));
    else settle(to, from['\xffok']!, from['\xffv']);
  } catch (error) {
    settle(to, false, error);
  }
}

function adopt(pledge: Pledge, value: unknown): Pledge {
  let then: unknown;
  try {
    if (value === pledge) throw new TypeError('Chaining cycle detected for promise');
    if (value && (typeof value === 'object' || typeof value === 'function')) then = (value as Pledge).then;
  } catch (error) {
    return settle(pledge, false, error);
  }
  if (typeof then !== 'function') return settle(pledge, true, value);
  queueJob(() => follow(pledge, then as Executor, value));
  return pledge;
}

function settle(pledge: Pledge, isOk: boolean, value: unknown): Pledge {
  if (!isOk) classifyError(value);
  pledge['\xffok'] = isOk;
  pledge['\xffv'] = value;
  for (const react of pledge['\xffw']!) queueJob(react);
  pledge['\xffw'] = undefined;
  if (!isOk && !pledge['\xffseen']) setTimeout(reportUnseen, 0, pledge);
  return pledge;
}

function reportUnseen(pledge: Pledge): void {
  if (!pledge['\xffseen']) throw new Error('Unhandled promise rejection: ' + String(pledge['\xffv']));
}
