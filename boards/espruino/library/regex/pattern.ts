/** What stands for a regular expression where the engine's own would go wrong. */

export interface Match extends Array<string | undefined> {
  0: string;
  index: number;
  input: string;
  groups?: Record<string, string | undefined>;
}

type Finder = (pattern: Pattern, text: string, from: number) => Match | null;

export interface Pattern {
  source: string;
  flags: string;
  lastIndex: number;
  global: boolean;
  ignoreCase: boolean;
  multiline: boolean;
  dotAll: boolean;
  unicode: boolean;
  sticky: boolean;
  _finder: Finder;
  _program: string | RegExp;
  _names?: Record<string, number>;
}

let methods: object | undefined;

export function makePattern(
  source: string,
  flags: string,
  finder: Finder,
  program: string | RegExp,
  names?: Record<string, number>,
): Pattern {
  const pattern: Pattern = {
    source,
    flags,
    lastIndex: 0,
    global: flags.indexOf('g') >= 0,
    ignoreCase: flags.indexOf('i') >= 0,
    multiline: flags.indexOf('m') >= 0,
    dotAll: flags.indexOf('s') >= 0,
    unicode: flags.indexOf('u') >= 0,
    sticky: flags.indexOf('y') >= 0,
    _finder: finder,
    _program: program,
    _names: names,
  };
  return Object.setPrototypeOf(pattern, (methods ||= makeMethods()));
}

function makeMethods(): object {
  const own = {
    constructor: RegExp,
    exec(this: Pattern, text: unknown) {
      return exec(this, `${text}`);
    },
    test(this: Pattern, text: unknown) {
      return exec(this, `${text}`) !== null;
    },
    toString(this: Pattern) {
      return `/${this.source}/${this.flags}`;
    },
    toJSON: () => ({}),
  };
  return Object.setPrototypeOf(own, RegExp.prototype);
}

export function isPattern(value: unknown): value is Pattern {
  return value instanceof RegExp && (value as unknown as Pattern)._finder !== undefined;
}

/** For a pattern that the engine matches rightly, and far quicker. */
export function findNatively(pattern: Pattern, text: string, from: number): Match | null {
  const native = pattern._program as RegExp;
  native.lastIndex = from;
  return native.exec(text) as Match | null;
}

export function findFrom(pattern: Pattern, text: string, from: number): Match | null {
  const match = from > text.length ? null : pattern._finder(pattern, text, from);
  const names = pattern._names;
  if (match && names) {
    const groups: Match['groups'] = (match.groups = {});
    Object.keys(names).forEach((name) => (groups[name] = match[names[name]]));
  }
  return match;
}

export function endOf(match: Match): number {
  const whole = match[0];
  return match.index + whole.length;
}

export function exec(pattern: Pattern, text: string): Match | null {
  if (!pattern.global && !pattern.sticky) return findFrom(pattern, text, 0);
  const match = findFrom(pattern, text, Math.max(pattern.lastIndex | 0, 0));
  pattern.lastIndex = match ? endOf(match) : 0;
  return match;
}
