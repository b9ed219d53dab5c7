// When the stack or the memory ends, Espruino leaves every function at once, and runs no catch and no finally.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ask, get, until } from '../support/client.js';
import { onEach, REAL } from '../support/lanes.js';

onEach([REAL], 'test/apps/broken-off.ts', (running) => {
  for (const path of ['/in-a-reaction', '/in-a-timer']) {
    test(`promises and timers go on after the stack has ended ${path}`, async () => {
      const logged = running.log.length;
      await ask(running.board, get(path));
      await until(() => running.log.slice(logged).some((line) => line.includes('Too much recursion')));
      assert.equal((await ask(running.board, get('/later'))).body, 'still running');
    });
  }
});
