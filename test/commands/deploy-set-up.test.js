// What becomes of a board's pins and names in `pinroute deploy`.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { ownPath } from '../../scripts/paths.ts';
import { ask, get, withBody } from '../support/client.js';
import { pinroute } from '../support/command.js';
import { GARAGE, HOME } from '../support/device.js';
import { assertRefused } from '../support/flashing.js';
import { boot, extra, LUA_53, MODEL, QUICK, REAL, SLOW } from '../support/lanes.js';
import { AWKWARD, folderWith, GARAGE_FILE, jsonAt, pinNames } from '../support/set-ups.js';

const password = 'the password';
const BEARER = `Authorization: Bearer ${password}`;
const OLD = 'test/apps/first-release.ts';
const FIVE_PINS = ['closed', 'daylight', 'door', 'fan', 'light'];
const PUMP = { pump: { pin: 18, mode: 'output' } };

async function boardWith(t, settings, app, lane = MODEL) {
  const { board } = await boot(lane, app, { password, config: { ...settings, warnings: [] } });
  t.after(() => board.stop());
  return board;
}

async function joinHome(board) {
  board.hardware.radio.addRouter(HOME);
  await ask(board, withBody('PUT', '/wifi', JSON.stringify(HOME)));
  await board.engine.advance(8000);
}

const addressOf = (board) => `127.0.0.1:${board.port}`;
const programOf = async (board) => (await jsonAt(board, '/firmware', BEARER)).program;
const nameOf = async (board) => (await jsonAt(board, '/status', BEARER)).hostname;

function deploy(t, file, boards, app) {
  const words = [...(app ? [ownPath(app)] : []), ...boards.map(addressOf), '--password', password];
  return pinroute(['deploy', ...words], { cwd: folderWith(t, file) });
}

/** Returns what was printed. */
async function deployed(...args) {
  const { code, output } = await deploy(...args);
  assert.equal(code, 0, output);
  return output;
}

test('from an empty folder, the garage keeps its five pins and its name', { skip: QUICK }, async (t) => {
  const board = await boardWith(t, GARAGE, 'test/apps/own-config.ts');
  board.hardware.pins.trace.length = 0;
  const output = await deployed(t, undefined, [board]);
  assert.match(
    output,
    /keeps its set-up: the name garage, and the pins door, light, fan, closed, daylight\n[^]*: updated\n/,
  );
  assert.deepEqual([await pinNames(board), await nameOf(board)], [FIVE_PINS, 'garage']);
  assert.deepEqual(await jsonAt(board, '/config'), GARAGE_FILE);
  const touched = new Set(board.hardware.pins.trace.map(({ pin }) => pin));
  assert.deepEqual([touched.has(23), touched.has(2)], [true, false]);
});

for (const lane of [REAL, extra(LUA_53)]) {
  test(`${lane.name}: any set-up comes through a deploy unchanged`, { skip: lane.skip || SLOW }, async (t) => {
    const board = await boardWith(t, AWKWARD, undefined, lane);
    await deployed(t, undefined, [board], 'test/apps/update-next.ts');
    assert.equal((await ask(board, get('/'))).body, 'next');
    assert.deepEqual(await jsonAt(board, '/config'), { format: 1, board: lane.board, ...AWKWARD });
  });
}

describe('deploy', { skip: SLOW }, () => {
  test('finds nothing to do on a board that has this program with its own set-up, also on a network', async (t) => {
    const board = await boardWith(t, GARAGE);
    await joinHome(board);
    assert.match(await deployed(t, undefined, [board]), /runs this program already/);
    const savedByCurl = await jsonAt(board, '/config', BEARER);
    assert.match(await deployed(t, savedByCurl, [board]), /^\nok +\S+ runs this program already\n$/);
  });

  test("leaves an app's own GET /config to the app", async (t) => {
    const board = await boardWith(t, GARAGE);
    await deployed(t, undefined, [board], 'test/apps/own-config.ts');
    assert.deepEqual(await jsonAt(board, '/config'), { format: 1, board: 'esp32' });
    assert.deepEqual(await pinNames(board), FIVE_PINS);
  });

  test('without a file, lets several boards each keep their own', async (t) => {
    const setUps = [GARAGE, AWKWARD, {}];
    const boards = await Promise.all(setUps.map((settings) => boardWith(t, settings)));
    const configs = () => Promise.all(boards.map((board) => jsonAt(board, '/config')));
    const before = await configs();
    const output = await deployed(t, undefined, boards, 'test/apps/update-next.ts');
    assert.equal(output.match(/: updated$/gm).length, 3);
    assert.deepEqual(await configs(), before);
    assert.deepEqual(before[2], { format: 1, board: 'esp32' });
  });

  test('with a file, prints what changes; and {} brings the default back', async (t) => {
    const board = await boardWith(t, GARAGE);
    const { fan, door, ...others } = GARAGE.pins;
    const file = { hostname: 'barn', pins: { door: { ...door, pin: 19 }, ...others, ...PUMP } };
    const lines = (await deployed(t, file, [board])).split(`${addressOf(board)}: `).slice(1);
    assert.deepEqual(
      lines.filter((line) => !/^(sending|restarting|updated)/.test(line)).map((line) => line.trimEnd()),
      [
        'pinroute.json changes its set-up:',
        '  pins.door.pin: 23 -> 19',
        `  pins.fan: removed, was ${JSON.stringify(fan)}`,
        '  pins.pump: new, {"pin":18,"mode":"output"}',
        '  hostname: "garage" -> "barn"',
      ],
    );
    assert.deepEqual(await jsonAt(board, '/config'), { format: 1, board: 'esp32', ...file });

    assert.match(await deployed(t, {}, [board]), /pins\.led: new[^]*hostname: removed, was "barn"/);
    assert.deepEqual(await pinNames(board), ['led']);
    assert.match(await nameOf(board), /^pinroute-\w{4}$/);
  });

  test("gives several boards the file's pins, and none of its names", async (t) => {
    const boards = await Promise.all([GARAGE, AWKWARD, {}].map((settings) => boardWith(t, settings)));
    const names = () => Promise.all(boards.map(nameOf));
    const before = await names();
    const output = await deployed(t, { hostname: 'garage', hosts: ['garage.example.net'], pins: PUMP }, boards);
    assert.ok(output.includes(`${addressOf(boards[1])}: It keeps its own name. To call a board garage and garage.ex`));
    assert.deepEqual(await names(), before);
    const configs = await Promise.all(boards.map((board) => jsonAt(board, '/config')));
    assert.deepEqual(
      configs.map(({ hosts, pins }) => [hosts, pins]),
      [undefined, AWKWARD.hosts, undefined].map((hosts) => [hosts, PUMP]),
    );
  });

  test('says to use the address, for an update that takes away the name by which the board was called', async (t) => {
    const board = await boardWith(t, GARAGE);
    await joinHome(board);
    const env = { ...process.env, NODE_OPTIONS: `--import ${import.meta.resolve('../support/all-names-local.js')}` };
    const args = ['deploy', ownPath('test/apps/update-next.ts'), `garage.local:${board.port}`, '--password', password];
    const result = await pinroute(args, { cwd: folderWith(t, { hostname: 'barn' }), env });
    assertRefused(result, /This update changes its name, so give its IP address/);
    await board.powerCycle();
    assert.equal(await nameOf(board), 'garage');
  });

  test('points out two boards that have one name already', async (t) => {
    const boards = [await boardWith(t, GARAGE), await boardWith(t, GARAGE)];
    assert.ok((await deployed(t, undefined, boards)).includes(`${addressOf(boards[0])} is called "garage" too`));
  });

  test("leaves a board alone whose own set-up does not pass today's checks", async (t) => {
    const board = await boardWith(t, { pins: { relay: { pin: 34, mode: 'output' } } });
    const before = await programOf(board);
    assertRefused(
      await deploy(t, undefined, [board]),
      /own set-up does not pass the checks.*\n {2}Pin "relay": GPIO 34/,
    );
    assert.equal(await programOf(board), before);
  });
});

describe('deploy, to boards that are too old to tell their set-up', { skip: SLOW }, () => {
  test('leaves those with a name or pins alone, with the reason, and updates the others', async (t) => {
    const refused = [
      [GARAGE, 'the name garage and the pins light, door, fan, closed, daylight'],
      [{ hostname: 'shed' }, 'the name shed'],
      [{ pins: { led: { pin: 4, mode: 'output' } } }, 'the pins led'],
      [{ pins: {} }, 'the pins (none)'],
    ];
    const setUps = [...refused.map(([settings]) => settings), {}, { hostname: 'pinroute-shed' }];
    const boards = await Promise.all(setUps.map((settings) => boardWith(t, settings, OLD)));
    const [programs, names] = await Promise.all([programOf, nameOf].map((read) => Promise.all(boards.map(read))));
    const { code, output } = await deploy(t, undefined, boards);
    assert.equal(code, 1, output);
    for (const [index, [, own]] of refused.entries()) {
      const reason = `This board has ${own}, and its program is too old to tell the rest of its set-up. It is left alone.`;
      assert.ok(output.includes(`FAILED  ${addressOf(boards[index])}: ${reason}`), output);
      assert.equal(await programOf(boards[index]), programs[index]);
    }
    for (const board of boards.slice(refused.length)) {
      assert.ok(output.includes(`ok      ${addressOf(board)}: updated`), output);
      assert.deepEqual(await pinNames(board), ['led']);
    }
    assert.deepEqual(await Promise.all(boards.map(nameOf)), names);
  });

  test('updates them beside a file, and prints the changes that it can see', async (t) => {
    const [garage, plain] = [await boardWith(t, GARAGE, OLD), await boardWith(t, {}, OLD)];
    const file = { ...GARAGE_FILE, pins: { ...GARAGE.pins, ...PUMP } };
    const output = await deployed(t, file, [garage]);
    assert.match(output, /more may change than is shown\.\n.* changes its set-up:\n.* pins\.pump: new.*\n.*: sending/);
    assert.deepEqual(await jsonAt(garage, '/config'), file);
    assert.match(await deployed(t, {}, [plain]), /^\S+ sending/);
  });
});
