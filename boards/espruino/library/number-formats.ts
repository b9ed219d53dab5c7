/** The methods of a number. */
import { decimalOf, expand, neighbour, numberText, plain, rounded, scientific, shortest } from './decimal';
import { rangeError } from './errors';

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
  const count = given! > 200 || given! < -200 ? -1 : given! | 0;
  if (count < least || count > 100) throw rangeError('The count of digits must be from ' + least + ' to 100');
  return count;
}

/** As `toLocaleString('en-US')`. */
export function grouped(value: number): string {
  if (!isFinite(value)) return ('' + value).replace('Infinity', String.fromCharCode(0xe2, 0x88, 0x9e));
  const all = shortest(Math.abs(value));
  let text = plain(rounded(all, all.point + 3), 0);
  for (let at = (text + '.').indexOf('.') - 3; at > 0; at -= 3) text = text.substring(0, at) + ',' + text.substring(at);
  return (value < 0 ? '-' : '') + text;
}

/** `toString(radix)`. Espruino's own cuts a fraction short. */
export function inRadix(value: number, given?: number): string {
  const radix = given === undefined ? 10 : given | 0;
  if (radix < 2 || radix > 36) throw rangeError('The radix must be from 2 to 36');
  if (radix === 10 || !isFinite(value)) return numberText(value);
  if ((value | 0) === value) return (value | 0).toString(radix);
  const size = Math.abs(value);
  let whole = Math.floor(size);
  const digits: number[] = [];
  // The digits end where they tell the number from its neighbours.
  let slack = (neighbour(size, 1) - size) / 2 || neighbour(0, 1);
  for (let fraction = size - whole; fraction >= slack;) {
    fraction *= radix;
    slack *= radix;
    digits.push(Math.floor(fraction));
    fraction -= Math.floor(fraction);
    if (fraction * 2 + (digits[digits.length - 1] & 1) / 1e15 <= 1 || fraction + slack <= 1) continue;
    let last = digits.pop();
    while (last === radix - 1) last = digits.pop();
    if (last === undefined) whole++;
    else digits.push(last + 1);
    break;
  }
  let text = digits.length > 0 ? '.' + digits.map((digit) => digit.toString(radix)).join('') : '';
  for (; whole > 0x7fffffff; whole = (whole - (whole % radix)) / radix) text = (whole % radix).toString(radix) + text;
  return (value < 0 ? '-' : '') + (whole | 0).toString(radix) + text;
}
