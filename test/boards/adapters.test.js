// What each runtime's adapter does for itself, against Node's own.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { test } from 'node:test';
import { crc32 } from 'node:zlib';
import { ask, Client, get, utf8, withBody } from '../support/client.js';
import { extra, LUA_LANES, MODEL, REAL_OLD, NODE, onEach, PICO_LANES, REAL } from '../support/lanes.js';
import { seeded } from '../support/random.js';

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

/** What Lua makes of a value: it has no null. On the ESP32 its floats have 24 bits. */
function asInLua(value) {
  if (typeof value === 'number') return Number(value.toPrecision(5));
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.slice(0, value.findLastIndex((item) => item !== null) + 1).map(asInLua);
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, item]) => (item === null ? [] : [[key, asInLua(item)]])),
  );
}

onEach([MODEL, REAL, extra(REAL_OLD), ...LUA_LANES, ...PICO_LANES, NODE], 'test/apps/adapter.ts', (running) => {
  const { lua, espruino } = running.lane;
  const answer = async (request) => Buffer.from((await ask(running.board, request)).body, 'latin1').toString();

  test('CRC-32, MD5, SHA-1, SHA-256, Base64 and XOR', async () => {
    const random = seeded(9);
    for (const size of [0, 1, 2, 3, 4, 5, 54, 55, 56, 63, 64, 65, 119, 120, 300]) {
      const bytes = Buffer.from(Array.from({ length: size }, () => random.below(256)));
      assert.deepEqual(JSON.parse(await answer(withBody('POST', '/', bytes.toString('latin1')))), [
        `${crc32(bytes)}`,
        createHash('sha1').update(bytes).digest('base64'),
        Buffer.from(bytes.map((byte, at) => byte ^ 'mask'.charCodeAt(at % 4))).toString('base64'),
      ]);
      assert.equal(
        (await ask(running.board, withBody('POST', '/digests', bytes.toString('latin1')))).body,
        ['md5', 'sha256'].map((name) => createHash(name).update(bytes).digest('latin1')).join(''),
      );
      assert.equal(
        (await ask(running.board, withBody('POST', '/base64', bytes.toString('base64')))).body,
        bytes.toString('latin1'),
      );
    }
  });

  test('numbers, text and errors are as in JavaScript', async () => {
    assert.deepEqual([await answer(get('/numbers/4')), await answer(get('/numbers/-7'))], ['4 2', '-7 -3.5']);
    const large = running.lane.board === 'nodemcu-esp32' ? Math.fround(123456789012346) : 123456789012346;
    if (!espruino) assert.equal(await answer(get('/numbers/123456789012346')), `${large} ${large / 2}`);
    assert.equal(await answer(get('/text/%C3%A9%20(')), '["%C3%A9%20(","é","w6k=","é"]');
    assert.equal(await answer(get('/error')), '[true,true,"no"]');
  });

  test('JSON: it accepts what V8 accepts, and with the same value', async () => {
    const random = seeded(4);
    const client = await Client.open(running.board);
    const counts = { 200: 0, 400: 0 };
    for (let round = 0; round < 400; round++) {
      const whole = generate(random, 3);
      const text = (round % 3 ? random.mutate(whole, '[]{},:"\\0-.eux \t\x01\'') : whole).toWellFormed();
      const { status, body } = await client.send(withBody('POST', '/json', utf8(text))).response();
      let expected;
      try {
        // Half a surrogate pair has no UTF-8.
        expected = JSON.stringify({ value: JSON.parse(text, (_, value) => value?.toWellFormed?.() ?? value) });
      } catch {
        expected = undefined;
      }
      assert.equal(status, expected ? 200 : 400, `${JSON.stringify(text)} got ${body}`);
      const read = (json) => (lua ? asInLua(JSON.parse(json)) : JSON.stringify(JSON.parse(json)));
      if (expected) assert.deepEqual(read(Buffer.from(body, 'latin1').toString()), read(expected), text);
      counts[status]++;
    }
    client.close();
    assert.ok(counts[200] > 100 && counts[400] > 100, JSON.stringify(counts));
  });
});
