// `npm run test:board` itself, against a virtual board on a pty.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { loadBoard } from '../../scripts/boards.ts';
import { ownPath } from '../../scripts/paths.ts';
import { engineFor } from '../../scripts/virtual.ts';
import { VirtualBoard } from '../../sim/board.ts';
import { plugIn } from '../support/cable.js';
import { pinroute } from '../support/command.js';
import { extra, LUA_53, MODEL, MODEL_PICO, ONLY_IN_ALL, SLOW } from '../support/lanes.js';

const noPty = process.platform === 'win32' && 'Windows has no pty';
const HOME = { ssid: 'Home', password: 'correct horse' };

const boardTest = (args) =>
  pinroute(args, {
    script: ownPath('test/board/index.js'),
    env: { ...process.env, NODE_OPTIONS: `--import ${import.meta.resolve('tsx')}` },
    timeout: 900_000,
  });

async function runOn(t, lane, { wifi = 'Home:correct horse', tamper, flags = [] } = {}) {
  const board = await VirtualBoard.start({ model: loadBoard(lane.board), engine: engineFor(lane.interpreter) });
  const cable = plugIn(board, tamper);
  t.after(() => (cable.pull(), board.stop()));
  board.hardware.radio.addRouter(HOME);
  const where = ['--device', cable.path, '--address', `127.0.0.1:${board.port}`, '--board', lane.board];
  const { code, output } = await boardTest([...where, '--wifi', wifi, ...flags]);
  const report = output.slice(output.lastIndexOf('pinroute test:board'));
  return { code, output, report, outcomes: report.match(/^(ok|FAIL|skip)\b/gm)?.join(' ') };
}

for (const [lane, wanted] of [
  [extra(MODEL), 'ok ok ok ok ok ok ok ok'],
  [extra(LUA_53), 'ok ok ok ok ok ok ok ok'],
  [extra(MODEL_PICO), 'ok ok ok ok skip skip ok skip'],
]) {
  test(`${lane.name}: a sound board passes`, { skip: noPty || lane.skip }, async (t) => {
    const { code, output, report, outcomes } = await runOn(t, lane);
    assert.deepEqual([code, outcomes], [0, wanted], output);
    assert.match(output, /^This test replaces the board's program/);
    for (const secret of [/Password +(.+)/.exec(output)[1], HOME.ssid, HOME.password, '127.0.0.1'])
      assert.ok(!report.includes(secret), report);
  });
}

describe('it fails', { skip: noPty || ONLY_IN_ALL }, () => {
  test('and stops, if the board does not join', async (t) => {
    const { code, output, outcomes } = await runOn(t, MODEL, { wifi: 'Home:wrong horse' });
    assert.deepEqual([code, outcomes], [1, 'ok FAIL skip skip skip skip skip skip'], output);
  });

  test('and goes on, if the board does not restart', async (t) => {
    const tamper = (_sent, bytes) => bytes.replace('\x10E.reboot()\n', '');
    const { code, output, report, outcomes } = await runOn(t, MODEL, { tamper, flags: ['--timeout', '5'] });
    assert.deepEqual([code, outcomes], [1, 'ok ok ok ok ok ok FAIL ok'], output);
    assert.match(report, /survive a restart: after 5 s, it has not restarted/);
  });
});

test('a mistake in its flags is refused before anything is flashed', { skip: SLOW }, async () => {
  for (const [args, message] of [
    [[], /--wifi/],
    [['--wifi', 'Home:short'], /8 to 63/],
    [['--wifi', 'Home', '--address', '127.0.0.1/path'], /is no board's address/],
  ]) {
    const { code, output } = await boardTest(['--device', '/dev/no-such-board', ...args]);
    assert.deepEqual([code, message.test(output), output.includes('== flash')], [1, true, false], output);
  }
});
