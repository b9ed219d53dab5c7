import { NodeMcuBoard } from '../../scripts/flash/nodemcu-board.ts';
import { plugIn } from './cable.js';

export const NO_PTY = process.platform === 'win32' && 'Windows has no pty';

/** Installs a build over a cable, as `flash` does, and gives the board's secrets and its log up to the app's start. */
export async function installOverCable(board, built, { progress = () => {}, tamper } = {}) {
  const cable = plugIn(board, tamper);
  const device = new NodeMcuBoard(cable.path);
  try {
    await device.connect(board.engine.setting.model.name);
    const secrets = await device.install(built, {}, progress);
    await device.restart();
    return { secrets, log: await device.outputUntil(/listening|Uncaught.*\n/, 30) };
  } finally {
    await device.close();
    cable.pull();
  }
}
