const CLASSES =
  'Array Date RegExp Promise ArrayBuffer DataView Error TypeError SyntaxError ReferenceError Uint8Array Uint8ClampedArray Uint16Array Uint32Array Int8Array Int16Array Int32Array Float32Array Float64Array';

export function isSameValue(first: unknown, second: unknown): boolean {
  if (first === 0 && second === 0) return 1 / first === 1 / second;
  return [first].includes(second);
}

/** What `Object.prototype.toString` gives. Espruino's own gives the value's text. */
export function classText(value: unknown): string {
  const type = value === null ? 'null' : typeof value;
  if (type !== 'object') return `[object ${type[0].toUpperCase()}${type.slice(1)}]`;
  const globals = globalThis as unknown as Record<string, new () => unknown>;
  const name = CLASSES.split(' ').find((each) => value instanceof globals[each]);
  return `[object ${name?.endsWith('Error') ? 'Error' : (name ?? (value as Record<string, string>)['\xfftag'] ?? 'Object')}]`;
}
