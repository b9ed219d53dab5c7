import { isErrorDetail } from '../errors';

/** Without the keys in which Espruino keeps the state of its own kinds of object. */
export function jsonKeys(value: object): string[] {
  const keys = Object.keys(value);
  if (value.constructor === Object) return keys;
  const isOpaque = value instanceof ArrayBuffer || value instanceof DataView || value instanceof RegExp;
  return isOpaque ? [] : keys.filter((key) => !isErrorDetail(value, key));
}
