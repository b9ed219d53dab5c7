/** Kaluma's console has only `log` and `error`, which take characters and write them as UTF-8. */

function decode(bytes: string): string {
  try {
    return decodeURI(escape(bytes));
  } catch {
    // It is not text, and goes out as it is.
    return bytes;
  }
}

const readable = (value: unknown) => (typeof value === 'string' ? value.replace(/[\x80-\xff]+/g, decode) : value);

export function logValues(...values: unknown[]): void {
  console.log(...values.map(readable));
}

export function logProblem(...values: unknown[]): void {
  console.error(...values.map(readable));
}
