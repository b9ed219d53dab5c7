/** The members of `Promise` that are made of `then`. */
import { AllFailed } from '../errors';
import { listOf } from '../operators/iteration';

type Items = Iterable<unknown>;
type Settle = (value: unknown) => void;

function itemsOf(items: Items): unknown[] {
  if (typeof items !== 'object' && typeof items !== 'string') throw new TypeError('The promises are not iterable');
  return listOf(items);
}

/** `watch` ties each promise to `keep`. Once all have kept something, `finish` gets the list. */
function gather(items: Items, watch: (promise: Promise<unknown>, keep: Settle) => unknown, finish: Settle): void {
  const list = itemsOf(items);
  const results: unknown[] = [];
  let left = list.length;
  for (let at = 0; at < list.length; at++) {
    results.push(undefined);
    watch(Promise.resolve(list[at]), (result) => {
      results[at] = result;
      if (--left === 0) finish(results);
    });
  }
  if (list.length === 0) finish(results);
}

export function promiseAll(items: Items): Promise<unknown> {
  return new Promise((resolve, reject) => gather(items, (promise, keep) => promise.then(keep, reject), resolve));
}

export function promiseAllSettled(items: Items): Promise<unknown> {
  const watch = (promise: Promise<unknown>, keep: Settle) =>
    promise.then(
      (value) => keep({ status: 'fulfilled', value }),
      (reason: unknown) => keep({ status: 'rejected', reason }),
    );
  return new Promise((resolve) => gather(items, watch, resolve));
}

export function promiseAny(items: Items): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const fail = (errors: unknown) => reject(new AllFailed(errors, 'All promises were rejected'));
    gather(items, (promise, keep) => promise.then(resolve, keep), fail);
  });
}

export function promiseRace(items: Items): Promise<unknown> {
  return new Promise((resolve, reject) => {
    for (const item of itemsOf(items)) Promise.resolve(item).then(resolve, reject);
  });
}

export function promiseFinally(promise: Promise<unknown>, run: unknown): Promise<unknown> {
  if (typeof run !== 'function') return promise.then();
  const after = (next: () => unknown) => Promise.resolve((run as () => unknown)()).then(next);
  return promise.then(
    (value) => after(() => value),
    (reason: unknown) =>
      after(() => {
        throw reason;
      }),
  );
}

export function promiseWithResolvers(): object {
  const result: Record<string, unknown> = { promise: undefined };
  result.promise = new Promise((resolve, reject) => Object.assign(result, { resolve, reject }));
  return result;
}
