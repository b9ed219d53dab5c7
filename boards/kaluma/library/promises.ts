import { ManyErrors } from './errors';

export function allSettled(items: Iterable<unknown>): Promise<unknown[]> {
  const outcome = (item: unknown) =>
    Promise.resolve(item).then(
      (value) => ({ status: 'fulfilled', value }),
      (reason: unknown) => ({ status: 'rejected', reason }),
    );
  return Promise.all(Array.from(items, outcome));
}

export function firstFulfilled(items: Iterable<unknown>): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const reasons = Array.from(items, (item) => Promise.resolve(item).then(resolve, (reason: unknown) => [reason]));
    void Promise.all(reasons).then((all) => reject(new ManyErrors(all.flat(), 'All promises were rejected')));
  });
}

export function withResolvers(): object {
  let settlers!: object;
  const promise = new Promise((resolve, reject) => (settlers = { resolve, reject }));
  return { promise, ...settlers };
}
