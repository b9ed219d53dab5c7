/** The operators, for operands whose types the build cannot tell. */
import { numberText } from '../decimal';
import { toNumber } from '../numbers';

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** As in a template. */
export function asText(value: unknown): string {
  if (typeof value === 'number') return numberText(value);
  return Array.isArray(value) ? value.map((item) => asText(item ?? '')).join() : String(value);
}

export function asNumber(value: unknown): number {
  return typeof value === 'number' ? value : toNumber(value);
}

function primitive(value: unknown): unknown {
  if (!isObject(value)) return value;
  const plain = value.valueOf();
  return isObject(plain) ? asText(value) : plain;
}

/** As beside a string and `+`. Espruino would take a date's number. */
export function asAddedText(value: unknown): string {
  return asText(value instanceof Date ? value : primitive(value));
}

export function add(left: unknown, right: unknown): unknown {
  if (typeof left === 'number' && typeof right === 'number') return left + right;
  if (!(left instanceof Date)) left = primitive(left);
  if (!(right instanceof Date)) right = primitive(right);
  const isText = typeof left === 'string' || typeof right === 'string' || isObject(left) || isObject(right);
  return isText ? asText(left) + asText(right) : asNumber(left) + asNumber(right);
}

/** Below, at or above 0, or else `NaN`. */
export function compare(left: unknown, right: unknown): number {
  let [first, second] = [primitive(left), primitive(right)] as number[];
  if (typeof first !== 'string' || typeof second !== 'string') [first, second] = [asNumber(first), asNumber(second)];
  return first < second ? -1 : first > second ? 1 : first === second ? 0 : NaN;
}

/** `==` */
export function isAlike(left: unknown, right: unknown): boolean {
  if ((left ?? null) === null || (right ?? null) === null) return (left ?? null) === (right ?? null);
  return typeof left === typeof right ? isSame(left, right) : compare(left, right) === 0;
}

/** `===`. Espruino's own compares what `valueOf` gives, so that two dates of one time would be one object. */
export function isSame(left: unknown, right: unknown): boolean {
  return isObject(left) || isObject(right) ? [left].indexOf(right) === 0 : left === right;
}

declare const E: { getAddressOf(variable: object, isData: false): number };

/** `===` of typed arrays, where Espruino's own compares the contents. */
export function isSameView(left: object | undefined, right: object | undefined): boolean {
  return left && right ? E.getAddressOf(left, false) === E.getAddressOf(right, false) : left === right;
}
