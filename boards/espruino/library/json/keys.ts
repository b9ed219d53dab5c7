import { ownKeys } from '../objects/keys';

/** Without the keys in which Espruino keeps the state of its own kinds of object. */
export function jsonKeys(value: Record<string, unknown>): string[] {
  const isOpaque = value instanceof ArrayBuffer || value instanceof DataView || value instanceof RegExp;
  return isOpaque ? [] : ownKeys(value);
}
