/** A date's setters. Espruino has none for UTC, and its own overflow and know no invalid date. */
import { toNumber } from '../numbers';
import { clipTime, Field, fieldsOf, fromLocal, timeOf, zoneAt } from './calendar';

export function dateSetTime(date: Date, time: unknown): number {
  return date.setTime(clipTime(toNumber(time)));
}

/** Sets `first` and the fields after it, as far as those of the day or those of the clock go. */
function setFields(date: Date, first: Field, values: unknown[], isLocal: boolean): number {
  let time = date.getTime() + (isLocal ? zoneAt(date.getTime()) : 0);
  if (isNaN(time) && first !== Field.Year) return NaN;
  const fields: unknown[] = fieldsOf(time || 0);
  const end = Math.min(first + (values.length || 1), first < Field.Hours ? Field.Hours : Field.Weekday);
  for (let at: number = first; at < end; at++) fields[at] = values[at - first];
  time = timeOf(fields);
  return date.setTime(clipTime(isLocal ? fromLocal(time) : time));
}

export function dateSetFullYear(date: Date, ...values: unknown[]): number {
  return setFields(date, Field.Year, values, true);
}

export function dateSetMonth(date: Date, ...values: unknown[]): number {
  return setFields(date, Field.Month, values, true);
}

export function dateSetDate(date: Date, ...values: unknown[]): number {
  return setFields(date, Field.Day, values, true);
}

export function dateSetHours(date: Date, ...values: unknown[]): number {
  return setFields(date, Field.Hours, values, true);
}

export function dateSetMinutes(date: Date, ...values: unknown[]): number {
  return setFields(date, Field.Minutes, values, true);
}

export function dateSetSeconds(date: Date, ...values: unknown[]): number {
  return setFields(date, Field.Seconds, values, true);
}

export function dateSetMilliseconds(date: Date, ...values: unknown[]): number {
  return setFields(date, Field.Milliseconds, values, true);
}

export function dateSetUTCFullYear(date: Date, ...values: unknown[]): number {
  return setFields(date, Field.Year, values, false);
}

export function dateSetUTCMonth(date: Date, ...values: unknown[]): number {
  return setFields(date, Field.Month, values, false);
}

export function dateSetUTCDate(date: Date, ...values: unknown[]): number {
  return setFields(date, Field.Day, values, false);
}

export function dateSetUTCHours(date: Date, ...values: unknown[]): number {
  return setFields(date, Field.Hours, values, false);
}

export function dateSetUTCMinutes(date: Date, ...values: unknown[]): number {
  return setFields(date, Field.Minutes, values, false);
}

export function dateSetUTCSeconds(date: Date, ...values: unknown[]): number {
  return setFields(date, Field.Seconds, values, false);
}

export function dateSetUTCMilliseconds(date: Date, ...values: unknown[]): number {
  return setFields(date, Field.Milliseconds, values, false);
}
