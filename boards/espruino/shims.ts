/** Stand-ins for what Espruino gets wrong. The build rewrites calls to use them, and drops those left unused. */
import { decodePercent } from '../../firmware/http/percent';

export { createClass, inherits, wrapNativeSuper } from './classes';
export { checkAndParse, isJsonScalar, parseJson, toJson } from './json';

type Searchable = string | unknown[];

/**
 * Since 2v29, a string's `indexOf` takes the start of `needle` at the very end of the text for a match.
 * @resident
 */
export function indexOf(within: Searchable, needle: string, from?: number): number {
  const at = within.indexOf(needle, from);
  return typeof within === 'string' && `${needle}`.length + at > within.length ? -1 : at;
}

export function includes(within: Searchable, needle: string, from?: number): boolean {
  return typeof within === 'string' ? indexOf(within, needle, from) >= 0 : within.includes(needle, from);
}

/** `replace` and `replaceAll` search the same way. */
export function replace(text: string, needle: string, replacement: string): string {
  const isAbsent = typeof text === 'string' && typeof needle === 'string' && indexOf(text, needle) < 0;
  return isAbsent ? text : text.replace(needle, replacement);
}

export function replaceAll(text: string, needle: string, replacement: string): string {
  const isPlain = typeof text === 'string' && typeof needle === 'string';
  return isPlain ? split(text, needle).join(replacement) : text.replaceAll(needle, replacement);
}

/** With a separator of several bytes, Espruino's own loses a shorter text, and counts matches that overlap. */
export function split(text: string, separator: string): string[] {
  if (typeof text !== 'string' || typeof separator !== 'string' || separator.length < 2) return text.split(separator);
  const parts = [];
  let from = 0;
  for (let at; (at = indexOf(text, separator, from)) >= 0; from = at + separator.length) {
    parts.push(text.substring(from, at));
  }
  parts.push(text.substring(from));
  return parts;
}

/** Espruino's own throws on any byte above 127. */
export function decodeComponent(text: string): string {
  return decodePercent(text);
}

/** Espruino's own garbles a byte above 127 wherever C's `char` is signed. */
export function encodeComponent(text: string): string {
  return `${text}`.replace(
    /[^\w.!~*'()-]/g,
    (byte) => `%${(256 + byte.charCodeAt(0)).toString(16).substr(1).toUpperCase()}`,
  );
}

/** What `...` spreads: `concat` and `apply` take only true arrays apart. */
export function toArray(items: ArrayLike<unknown>): unknown[] {
  if (Array.isArray(items)) return items;
  const array = [];
  for (let index = 0; index < items.length; index++) array.push(items[index]);
  return array;
}
