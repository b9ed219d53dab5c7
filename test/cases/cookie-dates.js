// Dates for the cookie jar, and a reading of RFC 6265, section 5.1.1, that shares nothing with the firmware's.

export const KNOWN_DATES = [
  ['Sun, 06 Nov 1994 08:49:37 GMT', '1994-11-06T08:49:37Z'],
  ['Sunday, 06-Nov-94 08:49:37 GMT', '1994-11-06T08:49:37Z'],
  ['Mon Dec 10 16:32:30 2007 GMT', '2007-12-10T16:32:30Z'],
  ['9:8:07pm\t1st SEPTEMBER/69', '2069-09-01T09:08:07Z'],
  ['2000,feb,29,0:0:0', '2000-02-29T00:00:00Z'],
  ['31 Dec 9999 23:59:59', '9999-12-31T23:59:59Z'],
  ['29 Feb 1900 00:00:00', undefined],
  ['31 Apr 2007 00:00:00', undefined],
  ['31 Dec 1600 00:00:00', undefined],
  ['1 Jan 2007 24:00:00', undefined],
  ['1 Jan 2007 00:00:000', undefined],
  ['2007-12-10T16:32:30Z', undefined],
];

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const GRAMMAR = {
  time: /^(\d\d?):(\d\d?):(\d\d?)(?!\d)/,
  day: /^(\d\d?)(?!\d)/,
  month: new RegExp(`^(${MONTHS.join('|')})`, 'i'),
  year: /^(\d{2,4})(?!\d)/,
};

/** In milliseconds since 1970, or undefined if the text is no date. */
export function dateOf(text) {
  const found = {};
  for (const token of text.split(/[\t\x20-\x2f\x3b-\x40\x5b-\x60\x7b-\x7e]/)) {
    const kind = Object.keys(GRAMMAR).find((each) => !found[each] && GRAMMAR[each].test(token));
    if (kind) found[kind] = GRAMMAR[kind].exec(token).slice(1);
  }
  if (Object.keys(found).length < 4) return undefined;
  const [given, day, hour, minute, second] = [...found.year, ...found.day, ...found.time].map(Number);
  const year = given < 70 ? given + 2000 : given < 100 ? given + 1900 : given;
  const date = new Date(Date.UTC(year, MONTHS.indexOf(found.month[0].toLowerCase()), day, hour, minute, second));
  return year > 1600 && hour < 24 && minute < 60 && second < 60 && date.getUTCDate() === day ? +date : undefined;
}

/** The parts of a date in any order, often at their limits, and sometimes damaged. */
export function randomDate({ below, pick, mutate }) {
  const number = (limit) => `${pick([below(limit), limit - 1 - below(3)])}`.padStart(pick([1, 2]), '0');
  const parts = [
    `${number(25)}:${number(61)}:${number(61)}`,
    number(33) + pick(['', '', 'th']),
    pick([pick(MONTHS), pick(MONTHS).toUpperCase(), 'February']),
    pick([number(100), `${1596 + below(900)}`, `${1600 + 100 * below(9)}`]),
    pick(['Mon', 'GMT', '+0100', '\xe9']),
  ];
  let text = '';
  while (parts.length > 0) text += parts.splice(below(parts.length), 1)[0] + pick([...'    \t,-/@[`{~']);
  return below(4) === 0 ? mutate(text, '019: -aZ\xff') : text;
}
