import assert from 'node:assert/strict';
import { test } from 'node:test';
import { dateOf, KNOWN_DATES, randomDate } from '../cases/cookie-dates.js';
import { runOnV8 } from '../support/core.js';
import { FUZZ, seeded } from '../support/random.js';

const { parseDate } = await runOnV8(`export { parseDate } from './firmware/client/cookie-date';`);
const [firstDay] = parseDate('1 Jan 1970 0:0:0');

function read(text) {
  const moment = parseDate(text);
  return moment && ((moment[0] - firstDay) * 86400 + moment[1]) * 1000;
}

test("a cookie's date is read in its many forms, and one that does not exist is not", () => {
  for (const [text, date] of KNOWN_DATES) assert.equal(read(text), date && Date.parse(date), text);
});

test(`random dates are read as RFC 6265 says, from seed ${FUZZ.seed}`, () => {
  const random = seeded(FUZZ.seed);
  const texts = Array.from({ length: 5000 * FUZZ.scale }, () => randomDate(random));
  for (const text of texts) assert.equal(read(text), dateOf(text), JSON.stringify(text));
  const share = texts.filter((text) => read(text) !== undefined).length / texts.length;
  assert.ok(share > 0.2 && share < 0.8, `${share} of them are dates`);
});
