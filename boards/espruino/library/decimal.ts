/**
 * Between numbers and their digits, exactly. Espruino writes 11 decimals at most, and reads `0.3` as `3 * 0.1`.
 * Short numbers take a quick way, and the rest are worked out in full.
 */

import { productError } from './products';

/** The number `0.digits` times ten to the `point`. The digits neither start nor end with 0, so zero has none. */
export interface Decimal {
  digits: string;
  point: number;
}

/** As `String(value)`. */
export function numberText(value: number): string {
  if (typeof value !== 'number' || (value | 0) === value) return String(value);
  // Espruino's own is right for these.
  const isShort = value < 1e4 && value > -1e4 ? Math.round(value * 1e3) / 1e3 === value : value % 1 === 0;
  if ((isShort && value < 9e15 && value > -9e15) || !isFinite(value)) return '' + value;
  const decimal = shortest(Math.abs(value));
  const isPlain = decimal.point > -6 && decimal.point < 22;
  return (value < 0 ? '-' : '') + (isPlain ? plain(decimal, 0) : scientific(decimal, 0));
}

/** With at least so many decimals. */
export function plain(decimal: Decimal, places: number): string {
  const digits = '0'.repeat(Math.max(1 - decimal.point, 0)) + decimal.digits;
  const point = Math.max(decimal.point, 1);
  const fraction = digits.substring(point).padEnd(places, '0');
  return digits.substring(0, point).padEnd(point, '0') + (fraction && '.' + fraction);
}

export function scientific(decimal: Decimal, places: number): string {
  const exponent = decimal.digits ? decimal.point - 1 : 0;
  return plain({ digits: decimal.digits, point: 1 }, places) + (exponent < 0 ? 'e' : 'e+') + exponent;
}

/** From a row of digits, of which so many come before the point. */
export function decimalOf(row: string, point: number): Decimal {
  let from = 0;
  let to = row.length;
  while (row[from] === '0') from++;
  while (to > from && row[to - 1] === '0') to--;
  return { digits: row.substring(from, to), point: to > from ? point - from : 0 };
}

/** The fewest digits that tell a positive number from its neighbours. */
export function shortest(size: number): Decimal {
  if (size === 0) return { digits: '', point: 0 };
  // So many decimals give 15 digits, which no two numbers share.
  const places = Math.min(15 - Math.ceil(Math.log(size) / Math.LN10 + 1 / 1e9), 22);
  if (places >= 0) {
    const scale = parseFloat('1e' + places);
    const whole = Math.round(size * scale);
    const row = '' + whole;
    if (whole / scale === size) return decimalOf(row, row.length - places);
    if (places < 21 && places > 0) return longer(size, scale, places);
  }
  const exact = expand(size, 0);
  const below = expand(neighbour(size, -1), 1);
  const above = expand(size, 1);
  // A tie is read as the even number.
  const least = bitsOf(size).getUint8(7) & 1;
  for (let count = places > 21 || places < 0 ? 1 : 15; ; count++) {
    const isTie = exact.digits.length === count + 1 && exact.digits[count] === '5';
    const isEven = (exact.digits.charCodeAt(count - 1) & 1) === 0;
    const near = isTie && isEven ? decimalOf(exact.digits.substring(0, count), exact.point) : rounded(exact, count);
    if (compare(near, below) >= least && compare(above, near) >= least) return near;
    // Below a power of two, the numbers lie closer together than above it.
    const next = rounded({ digits: exact.digits.substring(0, count) + '9', point: exact.point }, count);
    if (compare(near, exact) < 0 && compare(above, next) >= least) return next;
  }
}

/** For a number that needs 16 or 17 digits. Times `scale`, it has about 15 before the point. */
function longer(size: number, scale: number, places: number): Decimal {
  const product = size * scale;
  const whole = Math.floor(product);
  const fraction = product - whole + productError(size, scale);
  const above = ((neighbour(size, 1) - size) * scale) / 2;
  const below = ((size - neighbour(size, -1)) * scale) / 2;
  for (let step = 10; ; step *= 10) {
    let more = Math.round(fraction * step);
    // A tie goes to the even digit.
    if (Math.abs(more - fraction * step) === 0.5 && more & 1) more += more > fraction * step ? -1 : 1;
    const miss = more / step - fraction;
    if (miss >= above || -miss >= below) continue;
    const carry = Math.floor(more / step);
    const row = '' + (whole + carry);
    return decimalOf(row + ('' + (step + more - carry * step)).substring(1), row.length - places);
  }
}

/** To so many digits, with a half going up. */
export function rounded(decimal: Decimal, count: number): Decimal {
  const digits = decimal.digits;
  if (count < 0 || digits.charAt(count) < '5') return decimalOf(digits.substring(0, count), decimal.point);
  while (digits.charAt(count - 1) === '9') count--;
  if (count === 0) return { digits: '1', point: decimal.point + 1 };
  return { digits: digits.substring(0, count - 1) + (digits.charCodeAt(count - 1) - 47), point: decimal.point };
}

/** All the digits of a number that is not negative or, with `half`, of the point midway to the next. */
export function expand(size: number, half: 0 | 1): Decimal {
  const bits = bitsOf(size);
  const high = bits.getInt32(0);
  const biased = high >> 20;
  let carry = ((high & 0xfffff) + (biased ? 0x100000 : 0)) * 4294967296 + bits.getUint32(4);
  const exponent = (biased || 1) - 1076;
  // Twice the mantissa, in limbs of seven digits. To halve is to multiply by 5 and move the point.
  const limbs: number[] = [];
  for (let index = 0; index < 3; index++) {
    const limb = carry % 1e7;
    limbs.push(limb * 2 + (index ? 0 : half));
    carry = (carry - limb) / 1e7;
  }
  let left = Math.abs(exponent);
  do {
    const steps = Math.min(left, 9);
    const factor = Math.pow(exponent < 0 ? 5 : 2, steps);
    for (let index = 0; index < limbs.length || carry > 0; index++) {
      carry += (limbs[index] || 0) * factor;
      carry = (carry - (limbs[index] = carry % 1e7)) / 1e7;
    }
    left -= steps;
  } while (left > 0);
  let row = '';
  while (limbs.length > 0) row += ('' + (1e7 + limbs.pop()!)).substring(1);
  return decimalOf(row, row.length + Math.min(exponent, 0));
}

/** The number nearest to a text like `-1.5e3`, which must have that form. */
export function readDecimal(text: string): number {
  const sign = text[0] === '-' ? -1 : 1;
  const parts = text.toLowerCase().split('e');
  const halves = parts[0].substring(sign < 0 || text[0] === '+' ? 1 : 0).split('.');
  const decimal = decimalOf(halves.join(''), halves[0].length + (parts[1] ? parseInt(parts[1], 10) : 0));
  if (!decimal.digits || decimal.point < -324) return sign < 0 ? -0 : 0;
  if (decimal.point > 309) return sign * Infinity;

  const first = decimal.digits.substring(0, 17);
  const exponent = decimal.point - first.length;
  // Both the digits and the power of ten are exact, so one rounding gives the nearest.
  if (first.length < 16 && exponent < 23 && exponent > -23) {
    const scale = parseFloat('1e' + Math.abs(exponent));
    return sign * (exponent < 0 ? parseInt(first, 10) / scale : parseInt(first, 10) * scale);
  }
  let size = Math.min(parseFloat(first + 'e' + exponent), neighbour(Infinity, -1));
  while (size < Infinity && isBeyond(decimal, size)) size = neighbour(size, 1);
  while (size > 0 && !isBeyond(decimal, neighbour(size, -1))) size = neighbour(size, -1);
  return sign * size;
}

/** Whether the decimal rounds to a higher number than this. */
function isBeyond(decimal: Decimal, size: number): boolean {
  return compare(decimal, expand(size, 1)) + (bitsOf(size).getUint8(7) & 1) > 0;
}

function compare(a: Decimal, b: Decimal): number {
  if (a.point !== b.point) return a.point < b.point ? -1 : 1;
  return a.digits === b.digits ? 0 : a.digits < b.digits ? -1 : 1;
}

export function neighbour(size: number, step: 1 | -1): number {
  const bits = bitsOf(size);
  const low = bits.getUint32(4) + step;
  bits.setInt32(4, low | 0);
  if (low < 0 || low >= 4294967296) bits.setInt32(0, bits.getInt32(0) + step);
  return bits.getFloat64(0);
}

function bitsOf(value: number): DataView {
  const bits = new DataView(new ArrayBuffer(8));
  bits.setFloat64(0, value);
  return bits;
}
