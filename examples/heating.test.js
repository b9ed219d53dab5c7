// node --test examples/heating.test.js
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startBoard } from 'pinroute/testing';

test('switching the heating on closes its relay', async (t) => {
  const board = await startBoard(new URL('heating.ts', import.meta.url));
  t.after(() => board.stop());

  const reply = await board.fetch('/heating', { method: 'POST', body: '{"on":true}' });
  assert.deepEqual(await reply.json(), { on: true, target: 20, mode: 'eco' });
  assert.equal(board.level(23), 1);
  assert.equal((await (await board.fetch('/gpio/boiler')).json()).value, 1);
});
