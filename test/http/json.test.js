import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ask, withBody } from '../support/client.js';
import { MODEL, onEach, REAL } from '../support/lanes.js';

const BODIES = [
  '{"on":true,"ms":5}',
  '{"a":1,"b":2,"a":3}',
  '{"a":{"b":1,"b":2},"c":[]}',
  '{"constructor":2,"a":1}',
  '[18446744073709551617]',
  '[0.3,21.96,1e-7,0.1234567890123456]',
];

onEach([MODEL, REAL], 'test/apps/echo.ts', (running) => {
  const send = (method, path, body) => ask(running.board, withBody(method, path, body));

  test('a body is read and written as in Node', async () => {
    for (const body of BODIES)
      assert.equal((await send('POST', '/echo', body)).body, JSON.stringify({ got: JSON.parse(body) }));
  });

  test("the firmware's own routes still refuse a key that is there twice", async () => {
    assert.equal((await send('PUT', '/gpio/valve', '{"value":1}')).status, 200);
    assert.equal((await send('PUT', '/gpio/valve', '{"value":0,"value":1}')).status, 400);
  });
});
