import assert from 'node:assert/strict';
import { test } from 'node:test';
import { device } from '../support/device.js';
import { extra, JERRY, MODEL_PICO, onEach, REAL } from '../support/lanes.js';

process.env.TZ = 'Asia/Tokyo';

onEach([MODEL_PICO, REAL, extra(JERRY)], 'test/apps/everyday.ts', (running) => {
  const { call } = device(running);

  test("bad percent-encoding that the app does not catch is the client's fault", async () => {
    const { status, body } = await call('POST /decode', '%zz');
    assert.deepEqual([status, body], [400, '{"error":"bad percent-encoding"}']);
  });

  test('async functions that are only awaited take turns as in Node', async () => {
    assert.equal((await call('GET /order')).body, 'aa01a23');
  });

  test("dates know nothing of the computer's time zone", async () => {
    assert.equal((await call('GET /noon')).body, '["2024-07-01T12:00:00.000Z",12,0]');
  });
});
