/** Dates as servers write them in cookies, which is in many ways (RFC 6265, section 5.1.1). */
import { matches, toNumber } from '../platform';

/** The day's number, and the second in it. One number for both would not fit 32 bits. */
export type Moment = [day: number, second: number];

/** Browsers keep no cookie longer, and in seconds this fits 32 bits. */
const MOST_DAYS = 400;
const DAY = 86400;
/** Counted from March, a year ends with its leap day. */
const MONTHS = 'mar apr may jun jul aug sep oct nov dec jan feb';

export function secondsBetween(from: Moment, to: Moment): number {
  return Math.max(-MOST_DAYS, Math.min(MOST_DAYS, to[0] - from[0])) * DAY + to[1] - from[1];
}

/** Each word is taken for the first of the time, day, month and year that it looks like, and that is still missing. */
export function parseDate(text: string): Moment | undefined {
  let time: number[] | undefined;
  let day: number | undefined;
  let month: number | undefined;
  let year: number | undefined;
  for (const word of wordsOf(text.toLowerCase())) {
    const digits = leadingDigits(word);
    const named = MONTHS.split(' ').indexOf(word.substring(0, 3));
    if (!time && isTime(word))
      time = word
        .split(':')
        .slice(0, 3)
        .map((part) => toNumber(leadingDigits(part)));
    else if (day === undefined && digits.length >= 1 && digits.length <= 2) day = toNumber(digits);
    else if (month === undefined && named >= 0) month = named;
    else if (year === undefined && digits.length >= 2 && digits.length <= 4) year = toNumber(digits);
  }
  if (!time || day === undefined || month === undefined || year === undefined) return undefined;
  year += year < 70 ? 2000 : year < 100 ? 1900 : 0;
  if (year < 1601 || day < 1 || time[0] > 23 || time[1] > 59 || time[2] > 59) return undefined;
  const months = year * 12 + month - (month > 9 ? 12 : 0);
  const days = daysIn(months) + day;
  return days > daysIn(months + 1) ? undefined : [days, (time[0] * 60 + time[1]) * 60 + time[2]];
}

/** In lower case. Blanks and all the punctuation of ASCII part them, except for the colon. */
function wordsOf(text: string): string[] {
  const words = [''];
  for (let at = 0; at < text.length; at++) {
    const byte = text.charCodeAt(at);
    const isInWord = (byte >= 0x30 && byte <= 0x3a) || (byte >= 0x61 && byte <= 0x7a);
    if (byte === 0x09 || (byte >= 0x20 && byte <= 0x7e && !isInWord)) words.push('');
    else words[words.length - 1] += text[at];
  }
  return words;
}

function leadingDigits(word: string): string {
  let count = 0;
  while (count < word.length && matches(word[count], '[0-9]')) count++;
  return word.substring(0, count);
}

/** Three numbers of one or two digits, after which anything may come. */
function isTime(word: string): boolean {
  return (
    matches(word, '^[0-9]+:[0-9]+:[0-9]') &&
    word.split(':').every((part, index) => index > 2 || leadingDigits(part).length <= 2)
  );
}

/** The days in so many months, from March of the year 0. */
function daysIn(months: number): number {
  const years = Math.floor(months / 12);
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return years * 365 + leapDays + Math.floor((153 * (months % 12) + 2) / 5);
}
