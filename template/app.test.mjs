import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startBoard } from 'pinroute/testing';

test('it greets by name', async (t) => {
  const board = await startBoard('app.ts');
  t.after(() => board.stop());
  const reply = await board.fetch('/hello/you');
  assert.deepEqual(await reply.json(), { hello: 'you' });
});
