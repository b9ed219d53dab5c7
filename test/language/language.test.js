// Holds the cases in cases/ against plain Node, on each engine. A file there exports:
//
//   cases    { name: () => value }. The value, or what it promises, is compared as JSON.
//   only     'espruino jerry', if the file is not for every engine.
//   refused  { name: 'lua' }, where the build must refuse a case at one of its lines.
//   differs  { name: { 'espruino lua': value } }, where an engine gives another value by its nature.
//
// The engines' names are in ENGINES. The variables KINDS, CASES and LANES pick files, cases and lanes by pattern.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { loadBoard } from '../../scripts/boards.ts';
import { build } from '../../scripts/build/index.ts';
import { ask, get } from '../support/client.js';
import { boot, extra, JERRY, LUA_51, LUA_53, MODEL, MODEL_PICO, QUICK, REAL, SLOW } from '../support/lanes.js';
import { REAL_OLD, SIZED_32, VM_51, VM_53 } from '../support/lanes.js';
import { casesFor, writeApp } from './apps.js';

const ENGINES = new Map([
  [MODEL, 'espruino'],
  [REAL, 'espruino'],
  [extra(REAL_OLD), 'espruino'],
  [extra(SIZED_32), 'espruino'],
  [LUA_53, 'lua lua53'],
  [VM_51, 'lua lua51'],
  [extra(LUA_51), 'lua lua51'],
  [extra(VM_53), 'lua lua53'],
  [JERRY, 'jerry'],
  [extra(MODEL_PICO), 'jerry'],
]);
/** NodeMCU's compiler makes no image over 256 KB, and the real JerryScript has the heap of a board. */
const casesToAnApp = (lane) => (lane === VM_51 ? 40 : lane === JERRY ? 30 : 250);

process.env.TZ = 'UTC';
const root = mkdtempSync(join(tmpdir(), 'pinroute-language-'));
after(() => rmSync(root, { recursive: true }));
const appOf = (cases) => writeApp(mkdtempSync(join(root, 'app')), cases);

/** No real board has room for so many cases at once. */
function roomy({ board: name }) {
  const board = loadBoard(name);
  const variables = board.variables && { ...board.variables, total: 60_000 };
  const heapBytes = board.heapBytes && 2e6;
  return { ...board, variables, heapBytes, storageBytes: 4e6, programBytes: undefined };
}

function testValues(lane, cases) {
  let running;
  before(async () => (running = await boot(lane, undefined, { app: appOf(cases), board: roomy(lane) })));
  after(() => running?.board.stop());
  cases.forEach(({ kind, name, run, difference }, index) => {
    test(`${kind.name}: ${name}`, async () => {
      const { value } = JSON.parse(JSON.stringify({ value: difference ? difference[1] : await run() }));
      const logged = running.log.length;
      const { status, body } = await ask(running.board, get(`/${index}`));
      assert.equal(status, 200, running.log.slice(logged).join('\n'));
      assert.deepEqual(JSON.parse(Buffer.from(body, 'latin1').toString()).value, value);
    });
  });
}

/** A build may stop at one kind of fault, so it is tried again without the cases that it has named. */
async function testRefusals(lane, cases) {
  while (cases.length > 0) {
    const { message = 'It was built.' } = await build({ app: appOf(cases), board: roomy(lane) }).catch(
      (error) => error,
    );
    const places = [...message.matchAll(/([\w-]+\.ts):(\d+):\d+: /g)];
    const isNamed = ({ kind, lines: [first, last] }) =>
      places.some(([, file, line]) => file === kind.name && line >= first && line <= last);
    assert.ok(cases.some(isNamed), `Not refused: ${cases.map(({ name }) => name).join(', ')}\n${message}`);
    cases = cases.filter((item) => !isNamed(item));
  }
}

for (const [lane, tags] of ENGINES) {
  if (!new RegExp(process.env.LANES ?? '').test(lane.name)) continue;
  describe(lane.name, { skip: lane.skip || (lane === MODEL ? QUICK : SLOW), timeout: 600_000 }, () => {
    const cases = casesFor(tags.split(' '));
    const allowed = cases.filter(({ isRefused }) => !isRefused);
    const refused = cases.filter(({ isRefused }) => isRefused);
    for (let from = 0, count = casesToAnApp(lane); from < allowed.length; from += count) {
      describe('gives what Node gives', () => testValues(lane, allowed.slice(from, from + count)));
    }
    // The model of Espruino has met the same build.
    if (refused.length > 0 && !lane.espruino) test('refuses with a line', () => testRefusals(lane, refused));
  });
}
