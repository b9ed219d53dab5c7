/** `Date.parse`: ISO 8601, the forms that a date writes, and the looser ones that Node takes, such as `3/10/2024 6:30 PM`. */
import { clipTime, fromLocal, timeOf } from './calendar';

export function parseDate(value: unknown): number {
  const text = String(value)
    .toLowerCase()
    .replace(/\(.*\)/, ' ');
  const clock = /\d+:\d[\d:.]*/.exec(text);
  const head = clock ? text.substring(0, clock.index) : text;
  let tail = clock ? text.substring(clock.index + clock[0].length) : '';

  // In minutes east of Greenwich.
  let zone: number | undefined;
  let half: string | undefined;
  const takeWord = (word: string) => {
    const american = ['edt', 'est', 'cdt', 'cst', 'mdt', 'mst', 'pdt', 'pst'].indexOf(word);
    if (american >= 0) zone = -60 * (4 + ((american + 1) >> 1));
    else if (/^z$|^ut$|^utc$|^gmt$/.test(word)) zone = 0;
    else if (clock && /^[ap]m$/.test(word)) half = word;
    else return word;
    return ' ';
  };
  tail = tail.replace(/[a-z]+/g, takeWord).replace(/[+-]\d[\d:]*/, (offset) => {
    const digits = offset.substring(1).replace(':', '');
    const hhmm = parseInt(digits, 10) * (digits.length < 3 ? 100 : 1);
    zone = (offset[0] === '-' ? -1 : 1) * (hhmm - Math.floor(hhmm / 100) * 40);
    return ' ';
  });

  const shape = head.replace(/\d/g, '0').replace(/^[+-]00/, '');
  const isIso = ['0000', '0000-00', '0000-00-00'].indexOf(clock ? shape.replace(/t$/, '') : shape) >= 0;
  const day = isIso ? isoDay(head) : looseDay(head.replace(/[a-z]+/g, takeWord) + ' ' + tail);
  const time = clock ? timeOfDay(clock[0], half) : 0;
  if (!(day[1] >= 0 && day[1] < 12 && day[2] >= 1 && day[2] <= 31) || (isIso && tail.trim())) return NaN;
  const local = timeOf(day) + time;
  return clipTime(zone !== undefined ? local - zone * 60_000 : isIso && !clock ? local : fromLocal(local));
}

function numbersIn(text: string): number[] {
  return (text.match(/\d+/g) || []).map((digits) => parseInt(digits.substring(0, 9), 10));
}

function isoDay(text: string): number[] {
  const numbers = numbersIn(text).concat(1, 1);
  return [text[0] === '-' ? -numbers[0] || NaN : numbers[0], numbers[1] - 1, numbers[2]];
}

function looseDay(text: string): number[] {
  let month = -1;
  const rest = text.replace(/[a-z]+/g, (word) => {
    const at = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ').indexOf(word.substring(0, 3));
    if (at >= 0) month = at;
    return at >= 0 ? ' ' : word;
  });
  const numbers = numbersIn(rest);
  // Other words, such as a weekday, may only come first.
  if (numbers.length === 0 || numbers.length > 3 || /\d.*[a-z]/.test(rest)) return [];
  const first = numbers[0] > 31 || numbers[0] === 0 ? numbers.shift() : undefined;
  if (month < 0) month = (numbers.shift() ?? 1) - 1;
  const day = numbers.shift() ?? 1;
  const year = first ?? numbers[0] ?? 1;
  return [year + (year < 50 ? 2000 : year < 100 ? 1900 : 0), month, day];
}

function timeOfDay(clock: string, half: string | undefined): number {
  const halves = clock.split('.');
  const numbers = numbersIn(halves[0]).concat(0);
  const hours = half ? (numbers[0] % 12) + (half === 'pm' ? 12 : 0) : numbers[0];
  const ms = parseInt(((halves[1] ?? '') + '000').substring(0, 3), 10);
  const time = ((hours * 60 + numbers[1]) * 60 + numbers[2]) * 1000 + ms;
  return numbers[1] > 59 || numbers[2] > 59 || time > 86_400_000 || (half && numbers[0] > 12) ? NaN : time;
}
