/* eslint-disable -- The cases do on purpose what the rules forbid. */
// Classes, `this`, and functions that pass through other types.
const v = <T>(value: T): T => [value][0];

export const cases = {
  'private members': () => {
    class Counter {
      static #made = 0;
      #n = 1;
      #step = (by: number) => (this.#n += by);
      shown = true;
      constructor() {
        Counter.#made++;
      }
      get #double() {
        return this.#n * 2;
      }
      #report(unit: string) {
        return this.#double + unit;
      }
      next() {
        this.#step(2);
        return [this.#report('x'), Counter.#made, #n in this];
      }
    }
    class Other extends Counter {
      #n = 50;
      own = () => this.#n;
    }
    const other = new Other();
    return [other.next(), other.own(), new Counter(), Object.keys(new Counter())];
  },
  'accessors, statics and super': () => {
    class Base {
      static unit = 'C';
      static sizes: number[] = [];
      static {
        this.sizes.push(1);
      }
      static get label() {
        return `in ${this.unit}`;
      }
      static make(n: number) {
        return new this(n);
      }
      constructor(protected n: number) {}
      get value() {
        return this.n;
      }
      set value(n) {
        this.n = n;
      }
    }
    class Middle extends Base {
      static unit = 'F';
      offset = this.n + 1;
    }
    class Top extends Middle {
      get value() {
        return super.value + this.offset;
      }
      set value(n) {
        super.value = n * 2;
      }
    }
    const top = Top.make(1);
    top.value += 1;
    return [top.value, Top.label, Base.label, Top.sizes, top instanceof Middle, 'value' in top];
  },
  'errors of its own': () => {
    class Refusal extends Error {
      name = 'Refusal';
      constructor(readonly code: number) {
        super(`code ${code}`);
      }
    }
    const error = new Refusal(4);
    return [
      `${error}`,
      error.code,
      error instanceof Error,
      Error('plain').message,
      new TypeError('a', { cause: 1 }).cause,
    ];
  },
  'a function is the same through any type': () => {
    function double(n: number) {
      return n * 2;
    }
    interface Scale {
      apply(n: number): number;
      also: (n: number) => number;
    }
    class Triple {
      by = 3;
      also = double;
      static half(n: number) {
        return n / 2;
      }
      apply(n: number) {
        return n * this.by;
      }
    }
    const scales: Scale[] = [{ apply: double, also: (n) => n }, new Triple()];
    const table: { [name: string]: (n: number) => number } = { double, half: Triple.half, abs: Math.abs };
    const { also } = scales[0];
    const twice = <Run extends (n: number) => number>(run: Run) => run(run(1));
    return [
      scales.map((scale) => scale.apply(1) + scale.also(1)),
      [1].map(double),
      [4].map(Triple.half),
      table[v('half')](8),
      table.abs(-1),
      also(5),
      twice(double),
      v<any>(scales[1]).apply(2),
      v<any>(double)(4),
    ];
  },
  'call, apply and bind': () => {
    function add(this: { n: number }, a: number, b: number) {
      return this.n + a + b;
    }
    const plain = (a: number, b: number) => a - b;
    const box = { n: 1, add };
    const sizes = new Map([['a', 1]]);
    return [
      box.add(1, 2),
      add.call({ n: 2 }, 1, 2),
      add.apply(box, [3, 4]),
      add.bind(box, 5)(6),
      plain.bind(undefined, 9)(1),
      Math.max.apply(undefined, [1, 3]),
      ['a'].map(sizes.get.bind(sizes)),
      [1].map(function (this: { n: number }, a) {
        return this.n + a;
      }, box),
    ];
  },
  'resolve can be kept for later': async () => {
    const waiting: ((text: string) => void)[] = [];
    const holder: { done?: (text: string) => void } = {};
    const all = Promise.all([new Promise((done) => waiting.push(done)), new Promise((done) => (holder.done = done))]);
    waiting[0]('a');
    holder.done!('b');
    return all;
  },
  'promises and Maps behind other types': async () => {
    const seen: unknown[] = [];
    v<any>(new Map([['a', 1]])).forEach((value: number, key: string) => seen.push(value, key));
    const late = async () => seen.push('inner');
    seen.push(await late());
    const own = { then: (done: (n: number) => void) => done(5) };
    return [seen, await own, await v<any>(Promise.resolve(2)).then((n: number) => n * 2)];
  },
  'accessors of an object': () => {
    const room = {
      celsius: 20,
      get tenths() {
        return this.celsius * 10;
      },
      set tenths(n) {
        this.celsius = n / 10;
      },
    };
    room.tenths += 10;
    return [room, { ...room }, Object.keys(room).length];
  },
};
