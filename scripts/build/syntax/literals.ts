/** Espruino adds up a number's digits one by one, rounding each time, so that its `0.3` is 0.30000000000000004. */
import { types as t } from '@babel/core';

/** Whole numbers are read exactly up to here. */
const LARGEST_POWER = 62;

/** A quotient or product of whole numbers that is exactly the literal's value, if Espruino would misread it. */
export function exactNumber({ value, extra }: t.NumericLiteral): t.Expression | undefined {
  if (typeof extra?.raw !== 'string' || !Number.isFinite(value)) return undefined;
  // Babel prints the shorter.
  const text = extra.raw.length < String(value).length ? extra.raw : String(value);
  if (/^(\d+|0x\w+)$/.test(text) ? value < 2 ** 53 : asEspruinoReads(text) === value) return undefined;

  const [digits, exponent] = value.toExponential().replace('.', '').split('e');
  const places = digits.length - 1 - Number(exponent);
  // A division of two exact numbers is rounded once, to the nearest.
  if (digits.length <= 15 && places > 0 && places <= 18)
    return t.binaryExpression('/', whole(BigInt(digits)), whole(10n ** BigInt(places)));

  let [mantissa, power] = [value, 0];
  for (; !Number.isInteger(mantissa); power--) mantissa *= 2;
  for (; mantissa >= 2 ** 53; power++) mantissa /= 2;
  let exact: t.Expression = whole(BigInt(mantissa));
  for (let left = Math.abs(power); left > 0; left -= LARGEST_POWER) {
    exact = t.binaryExpression(power < 0 ? '/' : '*', exact, whole(1n << BigInt(Math.min(left, LARGEST_POWER))));
  }
  return exact;
}

/** As a name, since Babel would print a long number in its shortest form. */
const whole = (value: bigint) => ({ type: 'Identifier', name: String(value) }) as t.Identifier;

function asEspruinoReads(text: string): number {
  const [, integer, fraction = '', exponent = '0'] = /^(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/.exec(text) ?? [];
  let value = 0;
  let weight = 0.1;
  for (const digit of integer ?? '') value = value * 10 + Number(digit);
  for (const digit of fraction) {
    value += weight * Number(digit);
    weight /= 10;
  }
  for (let left = Number(exponent); left > 0; left--) value *= 10;
  for (let left = Number(exponent); left < 0; left++) value /= 10;
  return value;
}
