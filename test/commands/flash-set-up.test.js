// What becomes of a board's pins and names in `pinroute flash`.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { loadBoard } from '../../scripts/boards.ts';
import { labelled, programIn, readStoredConfig } from '../../scripts/flash/stored-config.ts';
import { ownPath } from '../../scripts/paths.ts';
import { firstReleaseText } from '../cases/first-release.js';
import { buildOnce } from '../support/builds.js';
import { ask, get } from '../support/client.js';
import { assertRefused, blankBoard, skipOn } from '../support/flashing.js';
import { extra, JERRY, LUA_53, MODEL, MODEL_8266, MODEL_PICO, QUICK, REAL, SLOW, VM_51 } from '../support/lanes.js';
import { AWKWARD, folderWith, jsonAt, pinNames } from '../support/set-ups.js';

/** It has no `GET /config`, and no pins. */
const HELLO = 'examples/hello.ts';

async function boardOn(t, lane) {
  const { board, flash, preinstall } = await blankBoard(t, lane);
  const flashBeside = (file, app, tamper) =>
    flash(app ? [ownPath(app)] : [], tamper, { cwd: folderWith(t, file) }).finally(() => board.engine.advance(4000));
  const flashed = async (...args) => {
    const { code, output } = await flashBeside(...args);
    assert.equal(code, 0, output);
    return output;
  };
  return { board, preinstall, flashBeside, flashed };
}

const ALL_CASES = [MODEL, extra(LUA_53), MODEL_PICO];
const LANES = [...ALL_CASES, ...[MODEL_8266, REAL, VM_51, JERRY].map(extra)];

for (const lane of LANES.filter(({ name }) => new RegExp(process.env.LANES ?? '').test(name))) {
  const kind = loadBoard(lane.board);

  describe(lane.name, { skip: skipOn(lane) || SLOW }, () => {
    test('without a file a board keeps its set-up, also through an app that has no use for it', async (t) => {
      const { board, preinstall, flashed } = await boardOn(t, lane);
      await preinstall(await buildOnce({ board: kind, config: AWKWARD }));
      const kept = /keeps its set-up: the name shed, and the pins Tür "1" €, ordinary\n/;
      assert.match(await flashed(undefined, HELLO), kept);
      assert.match(await flashed(), kept);
      assert.deepEqual(await jsonAt(board, '/config'), { format: 1, board: lane.board, ...AWKWARD });
    });

    if (!ALL_CASES.includes(lane)) return;
    test('a board that is too old to tell is left running, until there is a file; its changes are printed', async (t) => {
      const { board, preinstall, flashBeside, flashed } = await boardOn(t, lane);
      const built = await buildOnce({ app: ownPath(HELLO), board: kind });
      await preinstall(withComment(built, firstReleaseText(lane.board, { hasName: true, hasPins: true })));
      assertRefused(await flashBeside(), /has a name and pins of its own, .* too old .*\. It is left alone\. Write/);
      assert.equal((await ask(board, get('/hello/you'))).status, 200);

      assert.match(await flashed(AWKWARD, HELLO), /so more may change than is shown/);
      assert.match(await flashed({}), /changes its set-up:\n.*Tür.*: removed[^]*hostname: removed, was "shed"\n/);
      assert.deepEqual(await pinNames(board), ['led']);
    });
  });
}

test('a Pico keeps its set-up when the cable is pulled halfway', { skip: skipOn(MODEL_PICO) || SLOW }, async (t) => {
  const { preinstall, flashBeside, flashed } = await boardOn(t, MODEL_PICO);
  await preinstall(await buildOnce({ board: loadBoard(MODEL_PICO.board), config: AWKWARD }));
  const pullHalfway = (cable, sent, bytes) => (sent.length > 8000 ? (cable.pull(), '') : bytes);
  assertRefused(await flashBeside(undefined, HELLO, pullHalfway), /was lost/);
  assert.match(await flashed(undefined, HELLO), /keeps its set-up: the name shed, and the pins/);
});

function withComment(built, text) {
  if (!built.modules) return { ...built, code: `${built.code}/* ${text} */` };
  const [[name, source]] = Object.entries(built.modules);
  return { ...built, modules: { ...built.modules, [name]: `${source}-- ${text}\n` } };
}

test("flash tells the first release's default from a name or pins of one's own", { skip: QUICK }, async () => {
  for (const name of ['esp32', 'nodemcu-esp32', 'pico-w']) {
    const read = (text) => readStoredConfig({ storedProgram: async () => programIn(text) }, loadBoard(name));
    assert.deepEqual(await read(''), {}, name);
    assert.deepEqual(await read(firstReleaseText(name, {})), { settings: {} }, name);
    assert.match((await read(firstReleaseText(name, { hasName: true }))).doubt, /^has a name of its own/, name);
    assert.match((await read(firstReleaseText(name, { hasPins: true }))).doubt, /^has pins of its own/, name);
  }
});

test('the set-up is found in the text of a program, with its route or with a label', { skip: SLOW }, async () => {
  for (const name of ['esp32', 'esp8266', 'nodemcu-esp32', 'pico-w']) {
    const board = loadBoard(name);
    const stock = await buildOnce({ board, config: AWKWARD });
    const bare = { code: '', modules: stock.modules && {} };
    for (const { code, modules } of [stock, labelled(bare, board, AWKWARD)]) {
      const storedProgram = async () => programIn([...Object.values(modules ?? {}), code].join(''));
      const settings = { format: 1, board: name, ...AWKWARD };
      assert.deepEqual(await readStoredConfig({ storedProgram }, board), { settings }, name);
    }
  }
});
