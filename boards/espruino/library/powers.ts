/** Roots and powers. */
import { sign } from './math';
import { productError } from './products';

/** Espruino's own goes through the logarithm, and misses whole numbers. One step of Newton's method mends that. */
export function sqrt(value: number): number {
  const root = Math.sqrt(value);
  if (!(root > 0 && root < Infinity)) return root;
  return root + (value - root * root - productError(root, root)) / (2 * root) || root;
}

/** Likewise. A whole power is made of products, which are exact as far as a number can be. */
export function pow(base: number, exponent: number): number {
  const rough = Math.pow(base, exponent);
  if (base === 0 && exponent !== exponent) return NaN;
  if (base < 0 && !isFinite(exponent * base) && exponent % 1 !== 0) return Math.pow(-base, exponent);
  if (exponent === 2 || rough === 0 || !isFinite(rough) || !(Math.abs(exponent) < 1e9)) return rough;
  if (exponent === 0.5) return sqrt(base);
  // Between these, no product overflows.
  if (!(Math.abs(Math.log(Math.abs(rough))) < 660))
    return exponent % 1 === 0 && Math.abs(exponent) > 3 ? inHalves(base, exponent) : rough;
  if (exponent % 1 === 0) return wholePower(base, exponent);
  const whole = Math.round(exponent);
  const root = Math.abs(exponent - whole) === 0.5 ? sqrt(base) : 0;
  if (root) return root * wholePower(base, exponent - 0.5);
  // What the logarithm and its product lose to rounding is put back.
  const part = exponent - whole;
  const log = Math.log(base);
  const rest = productError(log, part) + part * ((base - Math.exp(log)) / base);
  const power = Math.exp(log * part);
  return wholePower(base, whole) * (power + power * rest);
}

function inHalves(base: number, exponent: number): number {
  return wholePower(base, exponent >> 1) * wholePower(base, exponent - (exponent >> 1));
}

/** Each number is carried with what its rounding has left out. */
function wholePower(base: number, exponent: number): number {
  let result = 1;
  let resultRest = 0;
  let baseRest = 0;
  for (let left = Math.abs(exponent); left > 0; left >>= 1) {
    if (left & 1) {
      resultRest = productError(result, base) + result * baseRest + resultRest * base;
      result *= base;
    }
    if (left === 1) break;
    baseRest = productError(base, base) + 2 * base * baseRest;
    base *= base;
  }
  if (exponent >= 0) return result + resultRest;
  const inverse = 1 / result;
  return inverse + (1 - inverse * result - productError(inverse, result) - inverse * resultRest) * inverse;
}

export function cbrt(value: number): number {
  const root = sign(value) * Math.pow(Math.abs(value), 1 / 3);
  if (root === 0 || !isFinite(root)) return root;
  return root - (root * root * root - value) / (3 * root * root);
}

export function hypot(...sides: number[]): number {
  const longest = sides.reduce((most, side) => (Math.abs(side) > most ? Math.abs(side) : most), 0);
  if (longest === Infinity) return longest;
  return sqrt(sides.reduce((sum, side) => sum + (side / (longest || 1)) * (side / (longest || 1)), 0)) * longest;
}
