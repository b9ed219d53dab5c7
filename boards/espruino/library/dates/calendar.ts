/** Between a time in milliseconds and its fields. Only the time zone is left to Espruino. */
import { trunc } from '../math';
import { toNumber } from '../numbers';

/** The places in a list of fields. The month counts from 0. */
export const enum Field {
  Year,
  Month,
  Day,
  Hours,
  Minutes,
  Seconds,
  Milliseconds,
  Weekday,
}

const DAY = 86_400_000;
/** The days from 1 March of the year 0 to 1970. With years that start in March, a leap day comes last. */
const EPOCH = 719_468;

function marchFirst(year: number): number {
  return year * 365 + Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400) - EPOCH;
}

function daysBefore(monthFromMarch: number): number {
  return Math.floor((153 * monthFromMarch + 2) / 5);
}

export function fieldsOf(time: number): number[] {
  const days = Math.floor(time / DAY);
  const ms = time - days * DAY;
  let year = Math.floor(((days + EPOCH) * 400) / 146_097) + 1;
  while (marchFirst(year) > days) year--;
  const ofYear = days - marchFirst(year);
  const month = Math.floor((5 * ofYear + 2) / 153);
  return [
    month > 9 ? year + 1 : year,
    (month + 2) % 12,
    ofYear - daysBefore(month) + 1,
    Math.floor(ms / 3_600_000),
    Math.floor(ms / 60_000) % 60,
    Math.floor(ms / 1000) % 60,
    ms % 1000,
    ((days % 7) + 11) % 7,
  ];
}

/** A field may be out of its range, and all but the year may be left out. */
export function timeOf(given: unknown[]): number {
  const fields = [NaN, 0, 1, 0, 0, 0, 0].map((usual, at) => (at < given.length ? trunc(toNumber(given[at])) : usual));
  const years = Math.floor((fields[1] - 2) / 12);
  const days = marchFirst(fields[0] + years) + daysBefore(fields[1] - 2 - years * 12) + fields[2] - 1;
  return days * DAY + (((fields[3] * 60 + fields[4]) * 60 + fields[5]) * 1000 + fields[6]);
}

/** As a date holds it. */
export function clipTime(time: number): number {
  return Math.abs(time) <= 8_640_000_000_000_000 ? trunc(time) : NaN;
}

/** What to add to a time for the local one. */
export function zoneAt(time: number): number {
  return isNaN(clipTime(time)) ? 0 : new Date(time).getTimezoneOffset() * -60_000;
}

/** Where the clocks change, a local time goes by the zone before. */
export function fromLocal(local: number): number {
  const before = zoneAt(local - DAY);
  const after = zoneAt(local - before);
  return local - (after !== before && zoneAt(local - after) === after ? after : before);
}
