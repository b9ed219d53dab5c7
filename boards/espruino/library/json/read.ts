/** `JSON.parse`. Espruino's own reads numbers loosely, and keeps both of two equal keys. */
import { checkAndParse, isJsonScalar } from '../../shims';
import { readDecimal } from '../decimal';

type Holder = Record<string, unknown>;
type Revive = (this: unknown, key: string, value: unknown) => unknown;

/** Something has been read that Espruino's own `JSON.stringify` might not give back. */
export let hasReadOddJson = false;

export function parseAnyJson(text: unknown, revive?: Revive): unknown {
  const value = readJson(typeof text === 'string' ? text : String(text));
  return typeof revive === 'function' ? revived({ '': value }, '', revive) : value;
}

export function readJson(text: string): unknown {
  // As in the firmware's own, but with no fraction or exponent, and no key twice.
  if (text.length <= 32 && !/[^ -*,/-Z\x5b\x5d`-~-]/.test(text)) {
    try {
      const value = JSON.parse(text) as object;
      if (JSON.stringify(value) === text && (text.indexOf(',"') < 0 || isFlat(value, text))) return value;
    } catch {
      // The checks below refuse it too.
    }
  }
  const numbers: number[] = [];
  const hasHardNumbers = /\d[.eE]|\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d/.test(text);
  const root = [checkAndParse(hasHardNumbers ? setNumbersAside(text, numbers) : text)];
  if (numbers.length > 0 || /"constructor"|\\[uU]|\x7f/.test(text)) hasReadOddJson = true;
  for (const left: object[] = [root]; left.length > 0;) mendItems(left.pop() as Holder, numbers, left);
  return root[0];
}

function isFlat(value: object, text: string): boolean {
  const parts = text.split(':');
  const keys = Object.keys(value);
  return parts.length === keys.length + 1;
}

/** Each number that needs care gives way to its place in `numbers`, and a half. No other fraction is left. */
function setNumbersAside(text: string, numbers: number[]): string {
  const setAside = (word: string) =>
    (word.length > 15 || /\d[.eE]/.test(word)) && isJsonScalar(word)
      ? numbers.push(readDecimal(word)) - 1 + '.5'
      : word;
  return text
    .replace(/\\\\|\\"/g, (escape) => (escape === '\\"' ? '\\u0022' : escape))
    .split('"')
    .map((part, at) => (at & 1 ? part : part.replace(/[\w.+-]+/g, setAside)))
    .join('"');
}

/** Adds to `left` the objects and arrays that it holds. */
function mendItems(holder: Holder, numbers: number[], left: object[]): void {
  for (const key of Object.keys(holder)) {
    const item = holder[key];
    if (typeof item === 'number' && item % 1) holder[key] = numbers[item - 0.5];
    else if (typeof item === 'object' && item) left.push(Array.isArray(item) ? item : (holder[key] = lastOfEach(item)));
  }
}

/** To delete a key brings the next of that name to light. */
function lastOfEach(object: object): Holder {
  const result: Holder = {};
  for (let keys; (keys = Object.keys(object)).length > 0;) {
    for (const key of keys) {
      result[key] = (object as Holder)[key];
      delete (object as Holder)[key];
    }
  }
  return result;
}

function revived(holder: Holder, key: string, revive: Revive): unknown {
  const value = holder[key] as Holder;
  for (const inner of typeof value === 'object' && value ? Object.keys(value) : []) {
    const item = revived(value, inner, revive);
    // An array that loses its last item would get shorter there.
    if (item === undefined && !Array.isArray(value)) delete value[inner];
    else value[inner] = item;
  }
  return revive.call(holder, key, value);
}
