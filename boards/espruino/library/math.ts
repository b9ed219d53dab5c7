/** The members of `Math` that round, or work on bits. */

/** Espruino's own takes -2.5 to -3, and wraps around at 64 bits. */
export function round(value: number): number {
  const below = Math.floor(value);
  return value - below >= 0.5 ? Math.ceil(value) : below;
}

export function trunc(value: number): number {
  return value < 0 ? Math.ceil(value) : Math.floor(value);
}

export function sign(value: number): number {
  return value > 0 ? 1 : value < 0 ? -1 : value * 1;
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
