/** `Number`, its members and methods, and the global functions that read numbers. */
import { decimalOf, expand, numberText, plain, readDecimal, rounded, scientific, shortest } from './decimal';
import { rangeError } from './errors';

/** As `Number(value)`. Espruino's own takes a leading 0 for octal, and stumbles over spaces. */
export function toNumber(value: unknown): number {
  if (typeof value === 'object' && value !== null) value = value.valueOf();
  if (typeof value === 'number') return value + 0 === 0 ? value : Number(value);
  if (value === null || typeof value === 'boolean') return value ? 1 : 0;
  const text = String(value).trim();
  if (text === '') return 0;
  const radix = text[0] === '0' ? [16, 8, 2]['xob'.indexOf(text.charAt(1).toLowerCase() || '0')] : 0;
  if (!radix) return decimalLength(text) === text.length ? readFloat(text) : NaN;
  return digitsEnd(text, 2, radix) === text.length ? readDigits(text.substring(2), radix) : NaN;
}

export function readFloat(value: unknown): number {
  if (typeof value === 'number') return value;
  const whole = String(value).trim();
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
  let text = String(value).trim();
  let radix = given! | 0;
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
  return isNaN(nearlyNumber(value));
}

export function becomesFinite(value: unknown): boolean {
  return isFinite(nearlyNumber(value));
}

function nearlyNumber(value: unknown): number {
  return (typeof value === 'string' ? value.trim() : value === null ? 0 : value && value.valueOf()) as number;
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

/** Espruino's own does not carry: 21.96 becomes 21.9. */
export function toFixed(value: number, given?: number): string {
  const places = checkedDigits(given, 0);
  const size = Math.abs(value);
  if (!(size < 1e21)) return numberText(value);
  const scaled = size * Math.pow(10, places);
  const row = '' + Math.round(scaled);
  // The product's own rounding matters only close to a half.
  const isClear = places < 10 && scaled < 1e12 && Math.abs((scaled % 1) - 0.5) > 0.001;
  const near = isClear ? decimalOf(row, row.length - places) : expand(size, 0);
  return (value < 0 ? '-' : '') + plain(rounded(near, near.point + places), places);
}

export function toPrecision(value: number, given?: number): string {
  if (given === undefined || !isFinite(value)) return numberText(value);
  const count = checkedDigits(given, 1);
  const near = rounded(expand(Math.abs(value), 0), count);
  const point = near.digits ? near.point : 1;
  const isPlain = point > -6 && point <= count;
  return (value < 0 ? '-' : '') + (isPlain ? plain(near, count - point) : scientific(near, count - 1));
}

export function toExponential(value: number, given?: number): string {
  if (!isFinite(value)) return numberText(value);
  const places = checkedDigits(given, 0);
  const size = Math.abs(value);
  const near = given === undefined ? shortest(size) : rounded(expand(size, 0), places + 1);
  return (value < 0 ? '-' : '') + scientific(near, places);
}

function checkedDigits(given: number | undefined, least: number): number {
  const count = given! | 0;
  if (count < least || count > 100) throw rangeError('The count of digits must be from ' + least + ' to 100');
  return count;
}

/** As `toLocaleString('en-US')`. */
export function grouped(value: number): string {
  if (!isFinite(value)) return isNaN(value) ? 'NaN' : value < 0 ? '-∞' : '∞';
  const all = shortest(Math.abs(value));
  let text = plain(rounded(all, all.point + 3), 0);
  for (let at = (text + '.').indexOf('.') - 3; at > 0; at -= 3) text = text.substring(0, at) + ',' + text.substring(at);
  return (value < 0 ? '-' : '') + text;
}
