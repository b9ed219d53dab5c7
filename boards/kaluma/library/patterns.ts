/** Regular expressions that JerryScript lacks are those of Espruino's library. */
import { newPattern } from '../../espruino/library/regex/construct';
import { isPattern, type Pattern } from '../../espruino/library/regex/pattern';
import * as strings from '../../espruino/library/regex/strings';

export { findByCode } from '../../espruino/library/regex/matcher';
export { findNatively, makePattern } from '../../espruino/library/regex/pattern';

type Method = (text: string, pattern: Pattern, extra: never) => unknown;

/** Has a string's methods hand over to the pattern. */
export function withSymbols(pattern: Pattern): Pattern {
  const shared = Object.getPrototypeOf(pattern) as Record<symbol, unknown>;
  const hook = (symbol: symbol, method: Method) =>
    (shared[symbol] = function (this: Pattern, text: unknown, extra: never) {
      return method(`${text}`, this, extra);
    });
  if (Object.getOwnPropertySymbols(shared).length === 0) {
    hook(Symbol.match, strings.matchPattern);
    hook(Symbol.matchAll, (text, self) => (strings.matchAllPattern(text, self) as unknown[]).values());
    hook(Symbol.replace, strings.replacePattern);
    hook(Symbol.search, strings.searchPattern);
    hook(Symbol.split, strings.splitPattern);
  }
  return pattern;
}

/** For one that the build has rewritten for bytes. */
export function withSource(pattern: RegExp, source: string): RegExp {
  return Object.defineProperty(pattern, 'source', { value: source });
}

/** `new RegExp(text)`, where the build could not know the text. */
export function newRegExp(given?: string | RegExp, flags?: string): RegExp | Pattern {
  const text = typeof given === 'string' ? given.replace(/\\\\/g, '') : '';
  const needsOwn = /\(\?</.test(text) || (/\\s|[\x80-\xff]/i.test(text) && !/\\u/.test(text));
  if (needsOwn || isPattern(given)) return withSymbols(newPattern(given, flags));
  const made = new RegExp(given!, flags);
  return given instanceof RegExp ? withSource(made, given.source) : made;
}

/** JerryScript's own finds only the first match of a string. */
export function matchAllOf(text: string, pattern: string | RegExp): unknown {
  return text.matchAll(pattern instanceof RegExp ? pattern : new RegExp(pattern, 'g'));
}
