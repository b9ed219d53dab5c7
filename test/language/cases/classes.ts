/* eslint-disable -- The cases do on purpose what the rules forbid. */
const v = <T>(value: T): T => [value][0];

export const cases = {
  'private members': () => {
    class Counter {
      static #made = 0;
      #count = 0.5;
      constructor() {
        Counter.#made++;
      }
      get #twice() {
        return this.#count * 2;
      }
      #step() {
        this.#count += 1;
      }
      read() {
        this.#step();
        return [`${this.#twice}`, Counter.#made, #count in this];
      }
    }
    const counter = new Counter();
    return [counter.read(), Object.keys(counter), { ...counter }, counter];
  },
  'static members are inherited': () => {
    class Base {
      static count = 1;
      static get label() {
        return `n${this.count}`;
      }
      static make() {
        return new this();
      }
    }
    class Child extends Base {
      static make() {
        return super.make();
      }
    }
    Base.count = 2;
    const before = [Child.count, Child.label];
    Child.count = 3;
    return [before, Child.count, Base.count, Child.label, Child.make() instanceof Child];
  },
  'getters and setters through super': () => {
    class Level {
      stored = 1;
      get value() {
        return this.stored;
      }
      set value(given) {
        this.stored = given;
      }
    }
    class Plain extends Level {}
    class Doubled extends Plain {
      get value() {
        return super.value * 2;
      }
      set value(given) {
        super.value = given + 1;
      }
    }
    const level = new Doubled();
    level.value = 4;
    level.value += 1;
    return [level.value, level];
  },
  'the order of fields and constructors': () => {
    const seen: string[] = [];
    class Base {
      a = seen.push('a');
      constructor(public given = 7) {
        seen.push('base');
      }
    }
    class Child extends Base {
      b = seen.push('b');
      bound = () => this.given;
    }
    const { bound } = new Child();
    return [seen, bound(), new Child(2).given, new Child().constructor === Child];
  },
  'errors of several levels, and names': () => {
    class Failure extends Error {
      constructor(message: string) {
        super(message);
        this.name = new.target.name;
      }
    }
    class Timeout extends Failure {}
    const error = new Timeout('late');
    return [
      error.name,
      error.message,
      `${error}`,
      error instanceof Failure,
      error instanceof Error,
      Failure.name,
      error.constructor.name,
    ];
  },
  'enums and namespaces': () => {
    enum Mode {
      Off,
      On = 4,
      Auto,
    }
    enum Word {
      on = 'ON',
    }
    return [Mode[v(5)], Mode[v('On') as 'On'], Object.keys(Mode), Word, Mode[v(9)] === undefined];
  },
  'methods and accessors of literals': () => {
    const key = v('k');
    const base = {
      hello() {
        return 'base';
      },
    };
    const made = {
      n: 1,
      get default() {
        return this.n;
      },
      set default(given) {
        this.n = given * 2;
      },
      get run() {
        const { n } = this;
        return () => n;
      },
      get 'a-b'() {
        return 2;
      },
      set [key](given: number) {
        this.n = given;
      },
      get: 3,
      set() {
        return 4;
      },
    } as any;
    made.k = 5;
    return [
      made.default,
      (made.default = 4),
      made.run(),
      made['a-b'],
      made.get,
      made.set(),
      Object.create(base).hello(),
    ];
  },
};

export const differs = {
  'enums and namespaces': { lua: ['Auto', 4, ['0', '4', '5', 'Auto', 'Off', 'On'], { on: 'ON' }, true] },
};
