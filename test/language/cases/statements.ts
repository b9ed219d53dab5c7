/* eslint-disable -- The cases do on purpose what the rules forbid. */
const v = <T>(value: T): T => [value][0];
const sleep = (ms: number) => new Promise<void>((done) => void setTimeout(() => done(), ms));

export const cases = {
  'labels on loops, blocks and a switch': () => {
    const seen: unknown[] = [];
    outer: for (let i = 0; i < 4; i++) {
      for (const j of v([0, 1, 2])) {
        switch (j) {
          case 1:
            if (i === 1) continue outer;
            break;
          case 2:
            if (i === 2) break outer;
            continue;
        }
        seen.push(`${i}${j}`);
      }
      block: {
        if (i === 0) break block;
        seen.push('never');
      }
    }
    return seen;
  },
  'closures over loop variables, with jumps': () => {
    const later: (() => unknown)[] = [];
    rows: for (let i = 0; i < 4; i++) {
      for (const key in v({ a: 1, b: 2 })) {
        later.push(() => key + i);
        if (i === 1) continue rows;
        if (i === 2) break rows;
      }
    }
    return later.map((run) => run());
  },
  'a switch tests in turn, and strictly': () => {
    const seen: unknown[] = [];
    const note = (value: unknown) => (seen.push(value), value);
    for (const value of v<unknown[]>([2, '1', 1.5 * 2, null, 9])) {
      switch (value) {
        case note(1):
          seen.push('one');
        default:
          seen.push('other');
        case note(2):
          seen.push('two');
          break;
        case note(3):
          seen.push('three');
      }
    }
    return seen;
  },
  'a default in the middle': () =>
    v<unknown[]>([1, 4 / v(2), '1', true]).map((value) => {
      switch (value) {
        case 1:
          return 'one';
        default:
          return 'other';
        case 2:
          return 'two';
      }
    }),
  'finally overrides, and keeps a pending error': () => {
    const seen: unknown[] = [];
    const run = (way: number) => {
      for (let i = 0; i < 2; i++) {
        try {
          if (way === 0) return 'tried';
          if (way < 4) throw new Error('first');
          if (way === 4) continue;
          break;
        } finally {
          try {
            throw new Error('inner');
          } catch {
            seen.push(way);
          }
          if (way === 1) return 'finally';
          if (way === 2) throw new Error('second');
        }
      }
      return 'end';
    };
    for (let way = 0; way < 6; way++) {
      try {
        seen.push(run(way));
      } catch (error) {
        seen.push((error as Error).message);
      }
    }
    return seen;
  },
  'do does not test after a break': () => {
    let tests = 0;
    do {
      if (v(true)) break;
    } while (++tests < 3);
    let rounds = 0;
    do {
      if (++rounds < 3) continue;
    } while (rounds < 3);
    return [tests, rounds];
  },
  'for-in: order, deletion, classes and nothing': () => {
    const keys = (owner: unknown) => {
      const all: string[] = [];
      for (const key in owner as object) all.push(key);
      return all;
    };
    class Lamp {
      level = 1;
      dim() {}
    }
    const table: Record<string, number> = v({ a: 1, b: 2, c: 3 });
    const met: string[] = [];
    for (const key in table) {
      met.push(key);
      delete table[key];
      delete table.b;
    }
    const odd = { x: 1, 10: 1, '07': 1, 2: 1, constructor: 1 };
    return [
      keys(odd),
      keys(new Lamp()),
      keys([5, 6]),
      keys(new Error('x')),
      keys(new Uint8Array(1)),
      keys(undefined),
      keys(Object.create({ up: 1 })),
      met,
      table,
    ];
  },
  'await in loops, finally and operands': async () => {
    const seen: unknown[] = [];
    let total = 1;
    const next = async (value: number) => (await sleep(1), (total = 10), value);
    rows: for (const row of v([1, 2, 3])) {
      for (const key in v({ a: 1, b: 2 })) {
        try {
          if ((await next(row)) === 1) continue rows;
          if (row === 3) break rows;
          seen.push(key);
        } finally {
          seen.push(row);
        }
      }
    }
    total = 1;
    total += await next(2);
    return [seen, total, `${await next(0.5)}`, { ...v({ a: 1 }), b: await next(3) }];
  },
  'for await, and rest parameters within async code': async () => {
    const count = async (...items: number[]) => items.length;
    const seen: number[] = [];
    for await (const value of [count(1, 2), count(), 7]) seen.push(value);
    return seen;
  },
  'a function that is called just before a loop': () => {
    let left = 0;
    (function (given) {
      left = given + given;
    })(v(1));
    for (; left < 5;) left += 2;
    return left;
  },
  'arguments, inside other functions too': () => {
    function count(a?: number, b = 2) {
      return arguments.length + b;
    }
    const outer =
      (...first: number[]) =>
      (...second: number[]) => [first, second];
    return [count(), count(1), count(1, 5, 1), outer(1)(2, 3)];
  },
  'many arguments by a spread': () => {
    const [many, copy]: number[][] = [[], []];
    for (let i = 0; i < 300; i++) many.push(i);
    class Pair {
      constructor(
        public a: number,
        public b: number,
      ) {}
    }
    return [copy.push(-1, ...many), Math.max(...many), Math.min(...copy), new Pair(...v<[number, number]>([1, 2]))];
  },
  generators: () => {
    const seen: unknown[] = [];
    function* count(from: number) {
      try {
        for (;;) yield from++;
      } finally {
        seen.push('closed');
      }
    }
    function* both() {
      yield* [1, 2];
      yield 3;
    }
    each: for (const value of count(5)) {
      if (value === 6) continue each;
      if (value > 7) break;
      seen.push(value);
    }
    const [first, second] = count(0);
    return [seen, first, second, [...both()], both().next()];
  },
  "an iterable of the app's own": () => {
    class Ring {
      items = [3, 4];
      [Symbol.iterator]() {
        let at = 0;
        return { next: () => ({ done: at >= this.items.length, value: this.items[at++] }) };
      }
    }
    let sum = 0;
    for (const item of new Ring()) sum += item;
    const [head, ...tail] = new Ring();
    return [sum, head, tail, Math.max(...new Ring())];
  },
  'a branch for a browser': () => {
    const inBrowser = typeof window !== 'undefined' && typeof document === 'object';
    const title = () => document.title;
    if (inBrowser) return title();
    if (typeof window === 'undefined') return [v(true) && inBrowser && window.name, inBrowser ? window.name : 'board'];
    return window.location.href;
  },
};

export const refused = {
  'for await, and rest parameters within async code': 'lua',
  'arguments, inside other functions too': 'lua',
};

export const differs = {
  'for-in: order, deletion, classes and nothing': {
    lua: [['2', '10', '07', 'constructor', 'x'], ['level'], ['0', '1'], [], ['0'], [], [], ['a', 'c'], {}],
  },
};
