/** `new RegExp(text)`, where the build could not know the text. */
import { compile } from './compile';
import { findByCode } from './matcher';
import { isPattern, makePattern, type Pattern } from './pattern';

export function newPattern(given?: unknown, givenFlags?: string): Pattern {
  const model = given instanceof RegExp ? given : undefined;
  const source = model ? model.source : given === undefined ? '' : `${given}`;
  const unsorted = givenFlags === undefined ? (model && model.flags) || '' : `${givenFlags}`;
  const flags = 'gimsuy'.replace(/./g, (flag) => (unsorted.indexOf(flag) < 0 ? '' : flag));
  if (flags.length !== unsorted.length) throw new SyntaxError(`Invalid flags: ${unsorted}`);
  // The build may have compiled what the board cannot.
  if (isPattern(given) && given.flags.replace(/g/, '') === flags.replace(/g/, ''))
    return makePattern(source, flags, given._finder, given._program, given._names);
  const compiled = compile(source, flags);
  const shown = source.replace(/\\[^\n]|\[[^\]]*\]|\//g, (part) => (part === '/' ? '\\/' : part));
  return makePattern(shown || '(?:)', flags, findByCode, compiled[0], compiled[1]);
}

/** A string's `match`, `matchAll` and `search` make a pattern of any argument. */
export function withPattern(
  method: (text: unknown, pattern: unknown) => unknown,
  flags: string,
  text: unknown,
  given: unknown,
): unknown {
  return method(text, typeof text !== 'string' || isPattern(given) ? given : newPattern(given, flags));
}
