/** What differs between two set-ups. It knows no setting by name, so a new one needs nothing here. */
import { isDeepStrictEqual } from 'node:util';
import { isRecord } from '.';

/** One line for each setting that differs, such as `pins.door.pin: 23 -> 18`. Both are plain JSON. */
export function changesBetween(before: unknown, after: unknown, path: string[] = []): string[] {
  if (isRecord(before) && isRecord(after)) {
    const [had, has] = [before, after].map((record) => new Map(Object.entries(record)));
    const keys = [...new Set([...had.keys(), ...has.keys()])];
    return keys.flatMap((key) => changesBetween(had.get(key), has.get(key), [...path, key]));
  }
  if (isDeepStrictEqual(before, after)) return [];
  const [was, is] = [before, after].map((value) => JSON.stringify(value));
  const change = before === undefined ? `new, ${is}` : after === undefined ? `removed, was ${was}` : `${was} -> ${is}`;
  return [printable(`${path.join('.')}: ${change}`)];
}

/** A board's text must not steer the terminal. */
export function printable(line: string): string {
  return line.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
