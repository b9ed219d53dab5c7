import { toNumber } from '../numbers';
import { clipTime, fromLocal, timeOf } from './calendar';
import { parseDate } from './parse';

/** Espruino's own has fractions of a millisecond. */
export function dateNow(): number {
  return Math.floor(Date.now());
}

/** `new Date()`. This and the next two spare an app the code for the other forms. */
export function presentDate(): Date {
  return new Date(dateNow());
}

export function dateAt(time: number): Date {
  return new Date(clipTime(time));
}

export function dateOfFields(...fields: unknown[]): Date {
  return dateAt(fromLocal(timeOf(withCentury(fields))));
}

export function dateOf(value: unknown): Date {
  const plain = typeof value === 'object' && value !== null ? value.valueOf() : value;
  return dateAt(typeof plain === 'string' || (typeof plain === 'object' && plain) ? parseDate(plain) : toNumber(plain));
}

export function anyDate(...given: unknown[]): Date {
  return given.length > 1 ? dateOfFields(...given) : given.length ? dateOf(given[0]) : presentDate();
}

export function utcTime(...fields: unknown[]): number {
  return clipTime(timeOf(withCentury(fields)));
}

function withCentury(fields: unknown[]): unknown[] {
  const year = toNumber(fields[0]);
  fields[0] = year > -1 && year < 100 ? 1900 + (year | 0) : year;
  return fields;
}
