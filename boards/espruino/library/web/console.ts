/** The methods of `console` that Espruino lacks. */

const counts: Record<string, number | undefined> = {};
const starts: Record<string, number | undefined> = {};

export function consoleAssert(holds: unknown, ...values: unknown[]): void {
  values.unshift('Assertion failed' + (values.length > 0 ? ':' : ''));
  if (!holds) console.log(...values);
}

export function consoleCount(label = 'default'): void {
  console.log(label + ': ' + (counts[':' + label] = (counts[':' + label] ?? 0) + 1));
}

export function consoleTime(label = 'default'): void {
  starts[':' + label] = Date.now();
}

export function consoleTimeEnd(label = 'default'): void {
  console.log(label + ': ' + Math.round(Date.now() - starts[':' + label]!) + 'ms');
  delete starts[':' + label];
}

/** For `table`, `dir`, `group` and `groupEnd`, without their layout. */
export function consoleShow(value: unknown): void {
  if (value !== undefined) console.log(value);
}
