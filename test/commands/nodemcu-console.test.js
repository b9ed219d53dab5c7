// An ESP32's console does not always answer each line as it comes.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadBoard } from '../../scripts/boards.ts';
import { ownPath } from '../../scripts/paths.ts';
import { buildOnce } from '../support/builds.js';
import { boot, LUA_53 } from '../support/lanes.js';
import { installOverCable, NO_PTY } from '../support/nodemcu.js';

const APP = 'examples/hello.ts';

/** Whatever the cable does, the app must start, and the board must keep its password. */
async function assertInstalls(t, tamperFor) {
  const { board, identity } = await boot(LUA_53, APP);
  t.after(() => board.stop());
  const built = await buildOnce({ app: ownPath(APP), board: loadBoard(LUA_53.board) });
  const { secrets, log } = await installOverCable(board, built, { tamper: tamperFor(board.engine) });
  assert.equal(secrets.password, identity.password);
  assert.match(log, /listening/);
}

test('flash waits for a board that is slow to restart, and then works its backlog off', { skip: NO_PTY }, (t) =>
  assertInstalls(t, (engine) => {
    const backlog = [];
    let isStarting = true;
    let isTyping = false;
    const typeSlowly = async () => {
      for (isTyping = true; backlog.length > 0; await new Promise((resume) => setTimeout(resume, 10)))
        engine.type(backlog.shift());
      isTyping = false;
    };
    return (sent, bytes) => {
      const probes = sent.split('tostring(R)').length - 1;
      if (probes === 0) return bytes;
      backlog.push(bytes);
      isStarting &&= probes < 18;
      if (!isStarting && !isTyping) void typeSlowly();
      return '';
    };
  }),
);

test('flash goes on when a line is run only once the next has come', { skip: NO_PTY }, (t) =>
  assertInstalls(t, () => {
    let waiting = '';
    return (_sent, bytes) => {
      const passed = bytes.includes('O("init.new"') ? '' : waiting + bytes;
      waiting = passed === '' ? bytes : '';
      return passed;
    };
  }),
);
