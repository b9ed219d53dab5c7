/** A date's getters. Espruino has none for UTC, and its own know no invalid date. */
import { Field, fieldsOf } from './calendar';

function utcField(date: Date, field: Field): number {
  return isNaN(date.getTime()) ? NaN : fieldsOf(date.getTime())[field];
}

export function dateGetUTCFullYear(date: Date): number {
  return utcField(date, Field.Year);
}

export function dateGetUTCMonth(date: Date): number {
  return utcField(date, Field.Month);
}

export function dateGetUTCDate(date: Date): number {
  return utcField(date, Field.Day);
}

export function dateGetUTCHours(date: Date): number {
  return utcField(date, Field.Hours);
}

export function dateGetUTCMinutes(date: Date): number {
  return utcField(date, Field.Minutes);
}

export function dateGetUTCSeconds(date: Date): number {
  return utcField(date, Field.Seconds);
}

export function dateGetUTCMilliseconds(date: Date): number {
  return utcField(date, Field.Milliseconds);
}

export function dateGetUTCDay(date: Date): number {
  return utcField(date, Field.Weekday);
}

export function dateGetFullYear(date: Date): number {
  return isNaN(date.getTime()) ? NaN : date.getFullYear();
}

export function dateGetMonth(date: Date): number {
  return isNaN(date.getTime()) ? NaN : date.getMonth();
}

export function dateGetDate(date: Date): number {
  return isNaN(date.getTime()) ? NaN : date.getDate();
}

export function dateGetHours(date: Date): number {
  return isNaN(date.getTime()) ? NaN : date.getHours();
}

export function dateGetMinutes(date: Date): number {
  return isNaN(date.getTime()) ? NaN : date.getMinutes();
}

export function dateGetSeconds(date: Date): number {
  return isNaN(date.getTime()) ? NaN : date.getSeconds();
}

export function dateGetMilliseconds(date: Date): number {
  return isNaN(date.getTime()) ? NaN : date.getMilliseconds();
}

export function dateGetDay(date: Date): number {
  return isNaN(date.getTime()) ? NaN : date.getDay();
}

export function dateGetTimezoneOffset(date: Date): number {
  return isNaN(date.getTime()) ? NaN : date.getTimezoneOffset();
}
