import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadBoard } from '../../scripts/boards.ts';
import { engineFor, installOn } from '../../scripts/virtual.ts';
import { VirtualBoard } from '../../sim/board.ts';
import { canIsolate } from '../../sim/real/locate.ts';
import { buildOnce } from './builds.js';
import { plugIn } from './cable.js';
import { ask, head } from './client.js';
import { pinroute } from './command.js';

export const skip = process.platform === 'win32' && 'Windows has no pty';
// A flashed board takes ports 80 and 53.
export const skipOn = (lane) => skip || lane.skip || (lane.espruino && !canIsolate() && 'it needs unshare and ip');

/** A board with its runtime and nothing else on it. Each flash has a cable of its own. */
export async function blankBoard(t, lane) {
  const board = await VirtualBoard.start({ model: loadBoard(lane.board), engine: engineFor(lane.interpreter) });
  t.after(() => board.stop());
  const always = lane.espruino || board.engine.flash ? ['--board', lane.board] : [];
  const flash = async (args = [], tamper, options) => {
    // The command starts first. Otherwise it would inherit the pty's far end, and no cable could be pulled.
    const device = join(tmpdir(), `pinroute-tty-${randomUUID()}`);
    const result = pinroute(['flash', '--device', device, ...always, ...args], options);
    const cable = plugIn(board, tamper && ((...seen) => tamper(cable, ...seen)));
    symlinkSync(cable.path, device);
    return result.finally(() => (cable.pull(), rmSync(device)));
  };
  /** By default the stock firmware, by a quicker way than the cable. */
  const preinstall = async (built) => {
    await board.engine.restart('reset');
    const identity = await installOn(board.engine, built ?? (await buildOnce({ board: loadBoard(lane.board) })), {});
    await board.powerCycle();
    return identity;
  };
  return { board, flash, preinstall, toggle: () => ask(board, head('POST /gpio/led/toggle HTTP/1.1')) };
}

export function assertRefused({ code, output }, message) {
  assert.equal(code, 1, output);
  assert.match(output, message);
  assert.doesNotMatch(output, /^\s+at /m, 'a stack trace');
}
