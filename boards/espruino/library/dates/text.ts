/** A date as text. Espruino's own pads no day or year, and writes an invalid date as if it were one. */
import { rangeError } from '../errors';
import { Field, fieldsOf, zoneAt } from './calendar';

const INVALID = 'Invalid Date';

function padded(value: number, width: number): string {
  return (value < 0 ? '-' : '') + ('' + Math.abs(value)).padStart(width, '0');
}

function clockText(fields: number[]): string {
  return [Field.Hours, Field.Minutes, Field.Seconds].map((field) => padded(fields[field], 2)).join(':');
}

function weekdayName(fields: number[]): string {
  return 'SunMonTueWedThuFriSat'.substr(fields[Field.Weekday] * 3, 3);
}

function monthName(fields: number[]): string {
  return 'JanFebMarAprMayJunJulAugSepOctNovDec'.substr(fields[Field.Month] * 3, 3);
}

function localFields(date: Date): number[] {
  return fieldsOf(date.getTime() + zoneAt(date.getTime()));
}

export function dateJson(date: Date): string | null {
  if (isNaN(date.getTime())) return null;
  // Espruino's own is right but for the year's width.
  const text = date.toISOString();
  const year = parseInt(text, 10);
  return (year > 9999 ? '+' : '') + padded(year, year < 0 || year > 9999 ? 6 : 4) + text.slice(-20);
}

export function dateIso(date: Date): string {
  if (isNaN(date.getTime())) throw rangeError('Invalid time value');
  return dateJson(date)!;
}

export function dateUtcText(date: Date): string {
  if (isNaN(date.getTime())) return INVALID;
  const fields = fieldsOf(date.getTime());
  const day = [padded(fields[Field.Day], 2), monthName(fields), padded(fields[Field.Year], 4)];
  return weekdayName(fields) + ', ' + day.join(' ') + ' ' + clockText(fields) + ' GMT';
}

export function dateDayText(date: Date): string {
  if (isNaN(date.getTime())) return INVALID;
  const fields = localFields(date);
  return [weekdayName(fields), monthName(fields), padded(fields[Field.Day], 2), padded(fields[Field.Year], 4)].join(
    ' ',
  );
}

/** A board knows no zone's name but that of its default. */
export function dateTimeText(date: Date): string {
  if (isNaN(date.getTime())) return INVALID;
  const east = zoneAt(date.getTime()) / 60_000;
  const zone = (east < 0 ? '' : '+') + padded(east + ((east / 60) | 0) * 40, 4);
  return clockText(localFields(date)) + ' GMT' + zone + (east ? '' : ' (Coordinated Universal Time)');
}

export function dateText(date: Date): string {
  return isNaN(date.getTime()) ? INVALID : dateDayText(date) + ' ' + dateTimeText(date);
}

/** This and the next two are as in `en-US`. */
export function dateLocaleDay(date: Date): string {
  if (isNaN(date.getTime())) return INVALID;
  const fields = localFields(date);
  return [fields[Field.Month] + 1, fields[Field.Day], fields[Field.Year]].join('/');
}

export function dateLocaleTime(date: Date): string {
  if (isNaN(date.getTime())) return INVALID;
  const fields = localFields(date);
  const hours = fields[Field.Hours];
  return (hours % 12 || 12) + clockText(fields).substring(2) + (hours < 12 ? ' AM' : ' PM');
}

export function dateLocale(date: Date): string {
  return isNaN(date.getTime()) ? INVALID : dateLocaleDay(date) + ', ' + dateLocaleTime(date);
}

/** Runs at boot, since any conversion to text may come to a date. */
export function mendDateText(): void {
  Date.prototype.toString = function () {
    return dateText(this);
  };
}
