// The wrappers around Espruino's JSON, against V8's, with generated and mutated documents.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Client, utf8, withBody } from './support/client.js';
import { MODEL, onEach, REAL } from './support/lanes.js';
import { seeded } from './support/random.js';

const SCALARS =
  String.raw`0 -1 2.5 1E2 -0.5e-1 4294967296 true false null "" "a,]" "é€😀" "\u00e9\ud83d\ude00" "\\u0041\"\n" "\u0000\/"`.split(
    ' ',
  );

function generate(random, depth) {
  const some = (item) => Array.from({ length: random.below(4) }, item).join(random.pick([',', ' ,\n']));
  const kind = random.below(depth > 0 ? 3 : 1);
  if (kind === 0) return random.pick(SCALARS);
  if (kind === 1) return `[${some(() => generate(random, depth - 1))}]`;
  return `{${some((_, index) => `"${'klm'[index]}${'_'.repeat(index * 4)}":${generate(random, depth - 1)}`)}}`;
}

onEach([MODEL, REAL], 'test/apps/json.ts', (running) => {
  test('it accepts what V8 accepts, and with the same value', async () => {
    const random = seeded(4);
    const client = await Client.open(running.board);
    const counts = { 200: 0, 400: 0 };
    for (let round = 0; round < (running.lane.espruino ? 400 : 1500); round++) {
      const whole = generate(random, 3);
      const text = (round % 3 ? random.mutate(whole, '[]{},:"\\0-.eux \t\x01\'') : whole).toWellFormed();
      const { status, body } = await client.send(withBody('POST', '/', utf8(text))).response();
      let expected;
      try {
        // Half a surrogate pair has no UTF-8.
        expected = JSON.stringify([JSON.parse(text, (_, value) => value?.toWellFormed?.() ?? value)]);
      } catch {
        expected = undefined;
      }
      assert.equal(status, expected ? 200 : 400, `${JSON.stringify(text)} got ${body}`);
      if (expected) assert.equal(JSON.stringify(JSON.parse(Buffer.from(body, 'latin1').toString())), expected, text);
      counts[status]++;
    }
    client.close();
    assert.ok(counts[200] > 100 && counts[400] > 100, JSON.stringify(counts));
  });
});
