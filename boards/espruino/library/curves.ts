/** Logarithms, and the circular and hyperbolic functions. They may be off from Node's in the last digit. */
import { round, sign } from './math';
import { pow, sqrt } from './powers';
import { productError } from './products';

/** What `Math.PI / 2` lacks of a right angle, times 1e32. */
const RIGHT_ANGLE_REST = 6123233995736766;

/** Espruino's own adds a right angle, which loses digits. */
export function cos(angle: number): number {
  const turns = Math.round(angle / (Math.PI / 2));
  if (!(Math.abs(turns) < 1e9)) return 1 - 2 * Math.sin(angle / 2) * Math.sin(angle / 2);
  // What is left over from the nearest right angle, and what that lacks.
  const rough = angle - turns * (Math.PI / 2);
  const lost = -productError(turns, Math.PI / 2) - (turns * RIGHT_ANGLE_REST) / 1e16 / 1e16;
  const left = rough + lost;
  const rest = lost - (left - rough);
  const square = left * left;
  // The Taylor series of the sine or the cosine, after its first two terms.
  let series = 1;
  for (let power = 18 + (turns & 1); power > 4; power -= 2) series = 1 - (series * square) / (power * (power - 1));
  const head = 1 - square / 2;
  const size =
    turns & 1
      ? left + (rest * head - (series * square * left) / 6)
      : head + (1 - head - square / 2 - productError(left, left) / 2 + (series * square * square) / 24 - left * rest);
  return (turns + 1) & 2 ? -size : size;
}

export function tan(angle: number): number {
  return Math.sin(angle) / cos(angle);
}

export function asin(value: number): number {
  return Math.atan2(value, sqrt((1 - value) * (1 + value)));
}

export function acos(value: number): number {
  return Math.atan2(sqrt((1 - value) * (1 + value)), value);
}

export function log2(value: number): number {
  return logarithm(value, 2, Math.LN2, 2319046813846299);
}

export function log10(value: number): number {
  return logarithm(value, 10, Math.LN10, -2170756223382249 * 10);
}

/** `rest` is what `unit` lacks of the base's natural logarithm, times 1e32. */
function logarithm(value: number, base: number, unit: number, rest: number): number {
  const natural = Math.log(value);
  const near = natural / unit;
  if (!isFinite(near)) return near;
  if (pow(base, round(near)) === value) return round(near);
  const lost = Math.abs(natural) > 1 && Math.abs(natural) < 700 ? (value - Math.exp(natural)) / value : 0;
  return near + (natural - near * unit - productError(near, unit) - (near * rest) / 1e16 / 1e16 + lost) / unit;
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

export function asinh(value: number): number {
  const size = Math.abs(value);
  return (
    sign(value) * (size > 1e8 ? Math.log(size) + Math.LN2 : log1p(size + (size * size) / (1 + sqrt(1 + size * size))))
  );
}

export function acosh(value: number): number {
  const over = value - 1;
  return value > 1e8 ? Math.log(value) + Math.LN2 : over < 0 ? NaN : log1p(over + sqrt(2 * over + over * over));
}

export function atanh(value: number): number {
  return (log1p(value) - log1p(-value)) / 2;
}
