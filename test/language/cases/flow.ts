/* eslint-disable -- The cases do on purpose what the rules forbid. */
// Statements: loops, jumps, try, async functions and generators.
const v = <T>(value: T): T => [value][0];
const soon = <T>(value: T) => new Promise<T>((done) => setTimeout(done, 1, value));

export const cases = {
  'each turn of a loop has its own variables': () => {
    const reads: (() => number)[] = [];
    for (let i = 0, step = 1; i < 5; i += step) {
      if (i === 1) continue;
      reads.push(() => i);
      if (i === 2) i++;
    }
    for (const [key, n] of Object.entries({ a: 7 })) reads.push(() => n + key.length);
    return reads.map((read) => read());
  },
  'labels and switch': () => {
    const seen: string[] = [];
    outer: for (let i = 0; i < 5; i++) {
      let j = 0;
      do {
        switch (i) {
          case 0:
            continue outer;
          default:
            seen.push('default');
          // falls through
          case 1:
            if (j === 0) continue;
            break;
          case 3:
            break outer;
        }
        seen.push(`${i}${j}`);
      } while (++j < 2);
    }
    found: {
      if (v(seen.length)) break found;
      seen.push('missed');
    }
    return seen;
  },
  'finally runs on each way out': () => {
    const seen: unknown[] = [];
    const run = () => {
      for (let i = 0; i < 9; i++) {
        try {
          try {
            if (i === 0) continue;
            if (i === 1) throw 'one';
            while (i === 2) break;
            if (i === 3) return 'left';
          } catch (thrown) {
            seen.push(thrown);
            throw new Error('again');
          } finally {
            seen.push(i);
          }
        } catch ({ message }: any) {
          seen.push(message);
        }
      }
    };
    const overruled = () => {
      for (;;) {
        try {
          throw new Error('lost');
        } finally {
          break;
        }
      }
      return 'kept';
    };
    return [run(), overruled(), seen];
  },
  'try in an async function': async () => {
    const seen: unknown[] = [];
    for (let i = 0; i < 4; i++) {
      try {
        if ((await soon(i)) === 0) continue;
        if (i === 2) break;
        await Promise.reject(new RangeError('no'));
      } catch (error) {
        seen.push(await soon((error as Error).name));
      } finally {
        seen.push(await soon(i));
      }
    }
    let total = 1;
    const add = async () => (total += await soon(1));
    await Promise.all([add(), add()]);
    return [seen, total];
  },
  'a generator that is left early is closed': () => {
    const seen: unknown[] = [];
    function* count() {
      try {
        for (let n = 0; ; n++) yield n;
      } catch {
        seen.push('caught');
      } finally {
        seen.push('closed');
      }
    }
    for (const n of count()) if (seen.push(n) > 1) break;
    return seen;
  },
  'a member of undefined throws a TypeError': async () => {
    const read = async () => v<any>(undefined).x;
    try {
      return v<any>({}).a.b;
    } catch (error) {
      return [error instanceof TypeError, await read().catch((reason) => reason instanceof TypeError)];
    }
  },
  'hoisting and var': () => {
    const first = twice(2);
    for (var i = 0; i < 2; i++) var last = i;
    function twice(n: number): number {
      return n > 0 ? 2 + twice(n - 1) : 0;
    }
    const count = function down(n: number): number {
      return n ? 1 + down(n - 1) : 0;
    };
    return [first, i, last!, count(3)];
  },
  'for-of and for-in': () => {
    const [queue, seen] = [[1], [] as unknown[]];
    for (const n of queue) if (n < 3) queue.push(n + 1);
    for (const item of [1, v<number | undefined>(undefined), 3]) seen.push(item ?? 'none');
    for (const at in queue) seen.push(at + queue[at]);
    for (const letter of v<any>('ab')) seen.push(letter);
    for (const key in v<object | undefined>(undefined)) seen.push(key);
    return [queue, seen];
  },
  destructuring: () => {
    const {
      a: { b = 2, ...others } = { b: 1, c: 0 },
      list: [first, , third = 3, ...rest],
      ['k' + 1]: k,
    } = v<any>({ a: { c: 5 }, list: [1, 2], k1: 9 });
    const [x, y] = new Set('pq');
    const { length } = 'abc';
    const pair = [1, 2];
    [pair[0], pair[1]] = [pair[1], pair[0]];
    let m: number, n: number;
    ({ m = 4, n } = v<{ m?: number; n: number }>({ n: 5 }));
    const size = ({ w = 1, h = w * 2 } = {}, ...[unit = 'px']: string[]) => w * h + unit;
    return [b, others, first, third, rest, k, x + y, length, pair, m, n, size(), size({ w: 2 }, 'em')];
  },
  enums: () => {
    enum Mode {
      Off,
      Low = -2,
      High = 1 << 2,
    }
    const enum Unit {
      Celsius = 'C',
    }
    return [Mode.Low, Mode[v(4)], Mode[Mode.Off], -Mode.Low, Unit.Celsius, Object.keys(Mode).length];
  },
};
