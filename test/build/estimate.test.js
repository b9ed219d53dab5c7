// What the build says of an app's memory, against the real interpreters' counts.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { jerryAtRest, luaHeap } from '../../scripts/bench/heap.ts';
import { variablesAtRest } from '../../scripts/bench/peak.ts';
import { boardNames, loadBoard } from '../../scripts/boards.ts';
import { ownPath } from '../../scripts/paths.ts';
import { buildOnce } from '../support/builds.js';
import { boot, extra, JERRY, SIZED_32, SIZED_8266, SIZED_VM, SLOW } from '../support/lanes.js';

const USUAL = [undefined, 'examples/hello.ts'];
const FURTHER = [
  'examples/api.ts',
  'examples/sensor.ts',
  'examples/uploads.ts',
  'test/apps/caller.ts',
  'test/apps/roomy.ts',
];
const builtFor = (app, board, config) => buildOnce({ app: app && ownPath(app), board: loadBoard(board), config });

async function count(lane, app, built) {
  if (lane === JERRY) return jerryAtRest(built.code, lane.interpreter);
  const running = await boot(lane, app);
  await running.board.engine.advance(100);
  return (lane.lua ? luaHeap : variablesAtRest)(running).finally(() => running.board.stop());
}

for (const lane of [SIZED_8266, SIZED_32, SIZED_VM, JERRY]) {
  for (const app of [...USUAL, ...FURTHER]) {
    const { skip } = USUAL.includes(app) ? lane : extra(lane);
    test(`${lane.board}: the estimate for ${app ?? 'the stock firmware'} is within 15%`, { skip }, async (t) => {
      const built = await builtFor(app, lane.board);
      const ratio = built.memory.atRest / (await count(lane, app, built));
      t.diagnostic(ratio.toFixed(2));
      assert.ok(Math.abs(ratio - 1) <= 0.15, `${ratio}`);
    });
  }
}

test(
  'an app that cannot fit is refused, unless pinroute.json says that the board has more',
  { skip: SLOW },
  async () => {
    for (const board of ['esp8266', 'esp32', 'nodemcu-esp8266']) {
      await assert.rejects(
        builtFor('test/apps/huge.ts', board),
        /would hold about \d+ .* has \d+\. Lower limits\.connections/,
      );
    }
    assert.equal(
      (await builtFor('test/apps/huge.ts', 'esp32', { variables: 16_000, warnings: [] })).memory.total,
      16_000,
    );
  },
);

test('a one-route app builds for every board', { skip: SLOW }, async () => {
  for (const board of boardNames) assert.ok((await builtFor('examples/hello.ts', board)).size > 1000, board);
});

test('bundles keep to their sizes', async () => {
  const most = [
    ['examples/hello.ts', 'esp8266', 17_400],
    ['examples/hello.ts', 'esp32', 17_200],
    [undefined, 'esp8266', 53_200],
    [undefined, 'esp32', 55_300],
  ];
  for (const [app, board, bytes] of most) {
    const { size } = await builtFor(app, board);
    assert.ok(size <= bytes, `${app ?? 'the stock firmware'} has ${size} bytes on ${board}`);
  }
});
