/** What Espruino's `Math` lacks, or works out loosely. */

/** Espruino's own takes -2.5 to -3, and wraps around at 64 bits. */
export function round(value: number): number {
  const below = Math.floor(value);
  return value - below >= 0.5 ? Math.ceil(value) : below;
}

export function trunc(value: number): number {
  return value < 0 ? Math.ceil(value) : Math.floor(value);
}

export function sign(value: number): number {
  return value > 0 ? 1 : value < 0 ? -1 : value;
}

/** Espruino's own goes through the logarithm, and misses whole numbers. One step of Newton's method mends that. */
export function sqrt(value: number): number {
  const root = Math.sqrt(value);
  if (!(root > 0 && root < Infinity)) return root;
  // The halves of the root have squares that are exact.
  const spread = root * 134217729;
  const high = spread - (spread - root);
  const low = root - high;
  return root + (value - high * high - 2 * high * low - low * low) / (2 * root);
}

/** Likewise. A whole power is made of products, which are exact as far as a number can be. */
export function pow(base: number, exponent: number): number {
  if (exponent === 0.5) return sqrt(base);
  if (exponent % 1 !== 0 || Math.abs(exponent) > 1100) return Math.pow(base, exponent);
  if (base === 2 && exponent < -1000) return pow(0.5, -exponent);
  let result = 1;
  for (let left = Math.abs(exponent); left > 0; left >>= 1, base *= base) if (left & 1) result *= base;
  return exponent < 0 ? 1 / result : result;
}

export function cbrt(value: number): number {
  const root = sign(value) * Math.pow(Math.abs(value), 1 / 3);
  if (root === 0 || !isFinite(root)) return root;
  return root - (root * root * root - value) / (3 * root * root);
}

export function hypot(...sides: number[]): number {
  return sqrt(sides.reduce((sum, side) => sum + side * side, 0));
}

export function log2(value: number): number {
  return logarithm(value, 2);
}

export function log10(value: number): number {
  return logarithm(value, 10);
}

function logarithm(value: number, base: number): number {
  const near = Math.log(value) / Math.log(base);
  return pow(base, round(near)) === value ? round(near) : near;
}

export function log1p(value: number): number {
  const sum = 1 + value;
  return sum === 1 || sum === Infinity ? value : (Math.log(sum) * value) / (sum - 1);
}

export function expm1(value: number): number {
  const power = Math.exp(value);
  if (power === 1) return value;
  return Math.abs(value) > 1 ? power - 1 : ((power - 1) * value) / Math.log(power);
}

export function sinh(value: number): number {
  return (expm1(value) - expm1(-value)) / 2;
}

export function cosh(value: number): number {
  return (Math.exp(value) + Math.exp(-value)) / 2;
}

export function tanh(value: number): number {
  return Math.abs(value) > 20 ? sign(value) : sinh(value) / cosh(value);
}

export function fround(value: number): number {
  return new Float32Array([value])[0];
}

export function imul(a: number, b: number): number {
  return ((((a >> 16) * (b & 0xffff) + (a & 0xffff) * (b >> 16)) << 16) + (a & 0xffff) * (b & 0xffff)) | 0;
}

export function clz32(value: number): number {
  let count = 32;
  for (let word = value | 0; word !== 0; word = (word >> 1) & 0x7fffffff) count--;
  return count;
}
