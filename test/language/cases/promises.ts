import { sleep, v } from '../values';

export const cases = {
  'the order of reactions': async () => {
    const order: string[] = [];
    const note = (name: string) => () => void order.push(name);
    setTimeout(note('timer'), 0);
    void new Promise((resolve) => resolve(Promise.resolve())).then(note('adopted'));
    void Promise.resolve().then(note('a1')).then(note('a2')).then(note('a3')).then(note('a4'));
    void (async () => [await v<unknown>(0), order.push('awaited')])();
    void Promise.all([1]).then(note('all'));
    queueMicrotask(note('task'));
    order.push('now');
    await sleep(20);
    return order;
  },
  'a late catch lets a value through': async () => {
    const promise = Promise.resolve(1);
    await sleep(1);
    return promise.catch(() => 2);
  },
  'only the first outcome counts': () =>
    Promise.allSettled([
      new Promise((resolve, reject) => [resolve(sleep(1).then(() => 1)), resolve(2), reject(3)]),
      new Promise((resolve) => [resolve(4), JSON.parse('')]),
      new Promise(() => JSON.parse('')).catch((error: Error) => error.name),
      Promise.reject(5),
    ]),
  'a promise shows no keys': () => {
    const promise = Promise.resolve(1);
    return [promise instanceof Promise, Promise.resolve(promise) === promise, JSON.stringify(promise)];
  },
  thenables: () => {
    class Later {
      then(resolve: (value: number) => void) {
        resolve(1);
      }
    }
    return Promise.all(new Set([new Later(), Promise.resolve().then(() => new Later())]));
  },
  'none at all': () =>
    Promise.all([Promise.all([]), Promise.allSettled([]), Promise.any([]).catch((error: Error) => error.name)]),
  'the first': () =>
    Promise.all([
      Promise.race([sleep(200), sleep(1).then(() => 'fast')]),
      Promise.any([Promise.reject(1), sleep(1).then(() => 2)]),
      Promise.any([Promise.reject(1), Promise.reject(2)]).catch(
        (error) => error instanceof AggregateError && error.errors,
      ),
    ]),
  finally: () =>
    Promise.allSettled([
      Promise.resolve(1).finally(() => 2),
      Promise.reject(3).finally(() => sleep(1)),
      Promise.resolve(4).finally(() => Promise.reject(5)),
    ]),
  'timers run in the order of their times, with reactions between': async () => {
    const order: string[] = [];
    setTimeout((name: string) => order.push(name), 200, 'late');
    void sleep(1).then(() => order.push('first'));
    setTimeout(() => order.push('second'), 1);
    for (const end = Date.now() + 210; Date.now() < end;);
    await sleep(20);
    return order;
  },
  'to clear a timer that has fired, or none, does nothing': async () => {
    let count = 0;
    const old = setTimeout(() => count++);
    await sleep(20);
    for (let left = 3; left > 0; left--) setTimeout(() => count++, 5);
    [old, undefined, 0, -1].forEach((timer) => clearTimeout(timer));
    globalThis.clearTimeout(old);
    await sleep(40);
    return count;
  },
  'a timer clears itself, and one that is due with it': () =>
    new Promise((resolve) => {
      const seen: string[] = [];
      const ticking = setInterval(() => {
        clearTimeout(other);
        if (seen.push('tick') < 3) return;
        clearInterval(ticking);
        setTimeout(resolve, 20, seen);
      }, 2);
      const other = setTimeout(() => seen.push('other'), 2);
    }),
};

/** Kaluma does not sort the timers that a blocking call has made late. */
export const differs = {
  'timers run in the order of their times, with reactions between': { jerry: ['first', 'second'] },
};

export const refused = { 'the first': 'lua', 'timers run in the order of their times, with reactions between': 'lua' };
