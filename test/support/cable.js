import pty from '@lydell/node-pty';
import { execFileSync } from 'node:child_process';
import { closeSync, constants, openSync, writeSync } from 'node:fs';

/**
 * A pty that stands for a USB cable: `path` is the computer's end. `tamper` sees all that has been sent so
 * far and the newest bytes, and returns the bytes that the board gets.
 */
export function plugIn(board, tamper = (_sent, bytes) => bytes) {
  const { master, slave, fd, ptsName } = pty.open({ encoding: 'latin1' });
  // This end stays open, so that the pty outlives each program that uses it, but it must not read or echo.
  let held = openSync(ptsName, constants.O_RDWR | constants.O_NOCTTY);
  slave.destroy();
  execFileSync('stty', [process.platform === 'darwin' ? '-f' : '-F', ptsName, 'raw', '-echo']);
  let sent = '';
  master.on('data', (bytes) => {
    const passed = tamper((sent += bytes), bytes);
    board?.engine.type(passed);
  });
  let unsent = '';
  const flush = (tries) => {
    try {
      if (held !== undefined) unsent = unsent.slice(writeSync(fd, unsent, null, 'latin1'));
      tries = 0;
    } catch (error) {
      if (error.code !== 'EAGAIN') throw error;
    }
    // As on a real line, what nobody reads is lost in the end.
    if (held === undefined || tries > 500) unsent = '';
    if (unsent !== '') setTimeout(flush, 2, tries + 1);
  };
  const send = (bytes) => (unsent += bytes) === bytes && flush(0);
  board?.on('serial', send);
  return {
    path: ptsName,
    master,
    send,
    pull() {
      board?.off('serial', send);
      master.destroy();
      if (held !== undefined) closeSync(held);
      held = undefined;
    },
  };
}
