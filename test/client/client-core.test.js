// The client's reading of replies, on V8 with mock sockets.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { REPLIES, REPLY_LIMIT } from '../cases/replies.js';
import { runOnV8 } from '../support/core.js';

const { client, answerWith } = await runOnV8(`
  export { client } from './firmware/client/client';
  export { answerWith } from './test/support/sockets.js';`);

function outcomeOf(pieces) {
  const reply = client().get('http://host/', { limit: REPLY_LIMIT });
  answerWith(pieces);
  return reply.then(
    (whole) => `${whole.status} ${whole.body()}`,
    (error) => error.kind,
  );
}

for (const [name, bytes, outcome] of REPLIES) {
  test(`${name}: split at every byte, it is ${JSON.stringify(outcome)}`, async () => {
    assert.equal(await outcomeOf([...bytes]), outcome);
    for (let at = 0; at <= bytes.length; at++)
      assert.equal(await outcomeOf([bytes.slice(0, at), bytes.slice(at)]), outcome, `at ${at}`);
  });
}

test('no beginning of a framed reply passes for a whole one', async () => {
  for (const [, bytes] of REPLIES.slice(0, 2)) {
    for (let at = 0; at < bytes.length; at++) assert.equal(await outcomeOf([bytes.slice(0, at)]), 'connection');
  }
});
