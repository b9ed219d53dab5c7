import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ask, get } from '../support/client.js';
import { device, HOME } from '../support/device.js';
import { extra, JERRY, LUA_53, MODEL, MODEL_8266, MODEL_PICO, onEach, REAL, VM_51 } from '../support/lanes.js';
import { AWKWARD, jsonAt } from '../support/set-ups.js';

onEach(
  [MODEL, REAL, LUA_53, MODEL_PICO, ...[MODEL_8266, VM_51, JERRY].map(extra)],
  undefined,
  (running) => {
    const tools = device(running);
    const file = { format: 1, board: running.lane.board, ...AWKWARD };
    tools.startFresh();

    test('GET /config is the pinroute.json that the board was built with', async () => {
      const { status, data } = await tools.call('GET /config');
      assert.deepEqual([status, data], [200, file]);
      assert.equal((await tools.call('PUT /config', {})).status, 405);
      if (!running.lane.oneReader)
        assert.deepEqual(await jsonAt(running.board, '/firmware?config=1', tools.bearer()), file);
    });

    test('on a network it needs the password', async () => {
      await tools.join(HOME);
      assert.equal((await ask(running.board, get('/config'))).status, 401);
      assert.equal((await ask(running.board, get('/firmware?config=1'))).status, 401);
      assert.deepEqual(await jsonAt(running.board, '/config', tools.bearer()), file);
    });
  },
  { config: { ...AWKWARD, warnings: [] } },
);
