/* eslint-disable no-var, no-fallthrough */
const pause = <Value>(value: Value) => new Promise<Value>((resolve) => setTimeout(() => resolve(value), 1));
/** Keeps the build from working a sample out by itself. */
const opaque = <Value>(value: Value): Value => [value][0];

const usedEarly = declaredLate(2);
function declaredLate(n: number) {
  return n * 2;
}

enum Colour {
  Red,
  Green,
}

class Shape {
  static count = 0;
  #secret = 7;
  sides = 0;
  constructor(readonly name: string) {
    Shape.count++;
  }
  get label() {
    return `${this.name}:${this.#secret}`;
  }
  describe() {
    return [1].map(() => this.sides)[0];
  }
}

class Square extends Shape {
  sides = 4;
  describe() {
    return super.describe() + 1;
  }
}

class Refusal extends Error {
  code = 403;
}

export const samples: Record<string, () => unknown> = {
  destructuring() {
    const { a, b: [c, , d = 4] = [2, 3], ...rest } = opaque<Record<string, never>>({ a: 1, e: 5, f: 6 } as never);
    let [x, y, ...more] = opaque([1, 2, 3, 4]);
    [x, y] = [y, x];
    more = more.reverse();
    return [a, c, d, rest, x, y, more];
  },
  'default and rest parameters': () =>
    ((a = 1, { b = 2 } = {}, ...c: number[]) => [a, b, c])(undefined, undefined, 3, 4),
  spread: () => [
    [0, ...opaque([1, 2]), ...opaque('ab'), ...new Uint8Array([7])],
    Math.max(...opaque([1, 3])),
    { ...opaque({ a: 1 }), b: 2 },
  ],
  'optional chaining and ??'() {
    const some = opaque<{ a?: { f?: () => number }; zero: number; empty: string }>({ zero: 0, empty: '' });
    return [some.a?.f?.() ?? 'none', some.zero ?? 1, some.empty ?? 1, opaque(null) ?? 2, opaque(false) ?? 3];
  },
  'the string "null" is not null'() {
    const [text, other] = opaque<(string | null)[]>(['null', 'undefined']);
    return [text ?? 'none', text?.length, text == null, null != text, other?.length, other == undefined];
  },
  'logical assignment, ** and computed keys'() {
    const values = opaque<Record<string, number>>({ [`k${opaque(1)}`]: 2 ** opaque(3), zero: 0 });
    values.zero ||= 5;
    values.fresh ??= 6;
    return values;
  },
  async 'async and await'() {
    let total = 0;
    for (const n of [1, 2, 3, 4]) {
      if (n === 2) continue;
      total += await pause(n);
    }
    return [total, await Promise.all([pause('a'), 'b']), await (async () => 1)()];
  },
  async 'try, catch and finally around await'() {
    const steps: unknown[] = [];
    const inner = async () => {
      try {
        await pause(0);
        await Promise.reject(new Error('no'));
      } catch (error) {
        steps.push((error as Error).message);
        return await pause('caught');
      } finally {
        steps.push(await pause('finally'));
      }
    };
    steps.push(await inner());
    await (async () => {
      throw 'thrown';
    })().catch((error) => steps.push(error));
    return steps;
  },
  'finally after return, break and continue'() {
    const steps: unknown[] = [];
    const leave = () => {
      try {
        return opaque('returned');
      } finally {
        steps.push('after return');
      }
    };
    steps.push(leave());
    for (let n = 0; n < 3; n++) {
      try {
        if (n === 0) continue;
        break;
      } finally {
        steps.push(n);
      }
    }
    return steps;
  },
  'a caught error does not overwrite a variable'() {
    const [a, b, c] = opaque([1, 2, 3]);
    try {
      throw opaque('x');
    } catch (error) {
      opaque(error);
    }
    return [a, b, c];
  },
  'functions used before their declaration'() {
    return [usedEarly, inner()];
    function inner() {
      return 'inner';
    }
  },
  'a var declared in a branch not taken'() {
    if (opaque(false)) var never: number | undefined = 1;
    return [never === undefined];
  },
  'closures over a loop variable'() {
    const getters = [];
    for (let n = 0; n < 3; n++) getters.push(() => n);
    return getters.map((get) => get());
  },
  'a let without a value starts afresh each round'() {
    const seen = [];
    for (const n of opaque([1, 2])) {
      let value;
      if (n === 1) value = 'set';
      seen.push(value ?? 'unset');
    }
    return seen;
  },
  'a case after default': () =>
    [1, 2, 3, '1'].map((n) => {
      let path = '';
      switch (n) {
        case 1:
          path += 'a';
        default:
          path += 'b';
        case 2:
          path += 'c';
      }
      return path;
    }),
  'classes and enums'() {
    const square = new Square('square');
    return [square.label, square.describe(), square instanceof Shape, Shape.count > 0, Colour[Colour.Green]];
  },
  'an error class'() {
    try {
      throw new Refusal('denied');
    } catch (error) {
      return [error instanceof Refusal, error instanceof Error, (error as Refusal).code, (error as Refusal).message];
    }
  },
  templates: () => [`a${opaque(1) + 1}${`${opaque('}')}`}\n`, ((parts, ...values) => [parts[0], values])`x${1}`],
  'searching a string that ends like the needle'() {
    const [text, needle] = opaque(['user ad', 'admin']);
    return [
      text.indexOf(needle),
      text.includes('admin'),
      text.replace(needle, 'x'),
      text.replaceAll(needle, 'x'),
      opaque<string | undefined>(text)?.includes(needle),
      text.indexOf('ad'),
      [needle].includes(needle),
    ];
  },
  'split at several bytes': () =>
    ['', 'a', 'aaa', 'baaaab', 'aaaaa'].map((text) => [
      text.split('aa'),
      text.split(opaque('aaa')),
      text.replaceAll('aaa', '-'),
    ]),
  'regular expressions': () => [
    /^a+a$/.test(opaque('a')),
    /a[^b]+/.test(opaque('a')),
    [/[.-9]/.test(opaque('5')), /[,-.]/.test(opaque('x'))],
    /[/|[]x/.test(opaque('[x')),
    opaque('a-12')
      .match(/(\w)-(\d+)/)!
      .slice(1),
    opaque('a.B').replace(/b|\./gi, '_'),
  ],
  arithmetic() {
    let [a, b] = opaque([6, 2]);
    return [
      a - -b,
      a + +b,
      a++ / 2,
      b-- / 2,
      (a + b) / 2 / 1,
      opaque({ in: 4 }).in / 2 / 1,
      1e3 % 7,
      -a % 4,
      opaque(10000) === 1e4,
      `${opaque(1000)}`,
    ];
  },
  'names that start with an underscore stay': () => ({ _id: opaque({ _stage: 1 })._stage, a: 1 }),
};
