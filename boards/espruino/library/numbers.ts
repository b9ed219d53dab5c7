/** `Number`, its members, and the global functions that read numbers. */
import { neighbour, numberText, readDecimal } from './decimal';

/** As `Number(value)`. Espruino's own takes a leading 0 for octal, and stumbles over spaces. */
export function toNumber(value: unknown): number {
  if (typeof value === 'object' && value !== null) value = value.valueOf();
  // A pin is of this type too.
  if (typeof value === 'number') return Number(value);
  if (value === null || typeof value === 'boolean') return value ? 1 : 0;
  const text = bare(value);
  if (text.length < 16 && !/\D/.test(text)) return text ? parseInt(text, 10) : 0;
  const radix = /^0[xX]/.test(text) ? 16 : /^0[oO]/.test(text) ? 8 : /^0[bB]/.test(text) ? 2 : 0;
  if (!radix) return decimalLength(text) === text.length ? readFloat(text) : NaN;
  return digitsEnd(text, 2, radix) === text.length ? readDigits(text.substring(2), radix) : NaN;
}

/** As text, without the spaces around it. Beyond ASCII, only the no-break space and the byte order mark count. */
function bare(value: unknown): string {
  const text = (typeof value === 'number' ? numberText(value) : String(value)).trim();
  const spaces = /^\xc2\xa0|^\xef\xbb\xbf|\xc2\xa0$/;
  return spaces.test(text) ? bare(text.replace(spaces, '')) : text;
}

export function readFloat(value: unknown): number {
  if (typeof value === 'number') return value;
  const whole = bare(value);
  const text = whole.substring(0, decimalLength(whole));
  if (text.endsWith('y')) return text[0] === '-' ? -Infinity : Infinity;
  return text === '' ? NaN : readDecimal(text);
}

/** Of the number at the start of the text. */
function decimalLength(text: string): number {
  const from = text[0] === '-' || text[0] === '+' ? 1 : 0;
  if (text.startsWith('Infinity', from)) return from + 8;
  let at = digitsEnd(text, from, 10);
  if (text[at] === '.') at = digitsEnd(text, at + 1, 10);
  if (!/\d/.test(text.substring(from, at))) return 0;
  if (text[at] !== 'e' && text[at] !== 'E') return at;
  const exponent = at + (text[at + 1] === '-' || text[at + 1] === '+' ? 2 : 1);
  const end = digitsEnd(text, exponent, 10);
  return end > exponent ? end : at;
}

function digitsEnd(text: string, from: number, radix: number): number {
  while (parseInt(text.charAt(from), radix) >= 0) from++;
  return from;
}

/** Espruino's own wraps around at 64 bits. */
export function readInteger(value: unknown, given?: number): number {
  let text = bare(value);
  let radix = (typeof given === 'string' ? parseInt(given, 10) : given!) | 0;
  const sign = text[0] === '-' ? -1 : 1;
  if (sign < 0 || text[0] === '+') text = text.substring(1);
  if ((radix === 0 || radix === 16) && /^0[xX]/.test(text)) {
    radix = 16;
    text = text.substring(2);
  }
  radix ||= 10;
  if (radix < 2 || radix > 36 || !/^\w/.test(text)) return NaN;
  return sign * readDigits(text.length < 12 ? text : text.substring(0, digitsEnd(text, 0, radix)), radix);
}

function readDigits(digits: string, radix: number): number {
  if (digits.length < 12) return parseInt(digits, radix);
  if (radix === 10) return readDecimal(digits);
  return readDigits(digits.slice(0, -4), radix) * Math.pow(radix, 4) + parseInt(digits.slice(-4), radix);
}

/** The global `isNaN`, which on Espruino is true of any object, dates included. */
export function becomesNaN(value: unknown): boolean {
  return isNaN(typeof value === 'number' ? value : toNumber(value));
}

export function becomesFinite(value: unknown): boolean {
  return isFinite(typeof value === 'number' ? value : toNumber(value));
}

export function isNotANumber(value: unknown): boolean {
  return typeof value === 'number' && isNaN(value);
}

export function isFiniteNumber(value: unknown): boolean {
  return typeof value === 'number' && isFinite(value);
}

export function isInteger(value: unknown): boolean {
  return typeof value === 'number' && isFinite(value) && Math.floor(value) === value;
}

export function isSafeInteger(value: unknown): boolean {
  return isInteger(value) && Math.abs(value as number) <= 9007199254740991;
}

/** `Number`, where the build cannot count its arguments. */
export function numberOf(...given: unknown[]): number {
  return given.length > 0 ? toNumber(given[0]) : 0;
}

export const LEAST_NUMBER = /* @__PURE__ */ neighbour(0, 1);

/** For the firmware, which has checked that these are digits, perhaps with a sign and a point. */
export function readDigitsExactly(digits: string): number {
  return digits.length < 16 && digits.indexOf('.') < 0 ? parseInt(digits, 10) : readDecimal(digits);
}
