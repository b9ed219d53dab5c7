// A board that remembers its callers, against one that remembers nothing.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { ask, Client, get, takeResponse } from '../support/client.js';
import { boot, extra, MODEL, MODEL_8266, onEach, REAL, REAL_OLD } from '../support/lanes.js';
import { FUZZ, seeded, withSameChecksum } from '../support/random.js';

const APP = 'test/apps/callers.ts';
const reference = await boot(MODEL_8266, APP);
after(() => reference.board.stop());

const METHODS = ['GET', 'GET', 'GET', 'PUT', 'get', 'M'.repeat(20), 'M'.repeat(21), '', 'GET ', '\r\nGET'];
const WORDS = ['a', 'b-c_D', '010', '9'.repeat(16), '', 'a/b', 'a?v=2', '%41', '%', 'a b', 'a\r\nX: y', '\xe9', '\0', 'literal']; // prettier-ignore
const AT_THE_LIMIT = [53, 54, 55].map((length) => 'w'.repeat(length));

/** More than a board keeps. Each is the head from the version on, and a body. */
const CALLERS = [
  ['1.1\r\nHost: a\r\nX-Key: 1'],
  ['1.1\r\nHost: a\r\nX-Key: 2'],
  ['1.1\r\nHost: a\r\nX-Key: 1\r\nX-Key: 3'],
  ['1.0\r\nConnection: keep-alive'],
  ['1.0\r\nX-Key: 1'],
  ['1.1\r\nHost: a\r\nConnection: close'],
  ['1.1\r\nHost: a\r\nContent-Length: 4', 'body'],
  ['1.1\r\nHost: a\r\nContent-Length: 4', '\r\n\r\n'],
  ['1.1\r\nHost: a\r\nContent-Length: 21', 'b'.repeat(21)],
  ['1.1\r\nHost: a\r\nTransfer-Encoding: chunked', '2\r\nhi\r\n0\r\n\r\n'],
  [`1.1\r\nHost: a\r\nX-Key: ${'k'.repeat(190)}`],
  ['1.1\r\nHost: a\r\nHost: b'],
  ['1.1\r\nHost: a\r\nX-Key : 1'],
];

/** Requests that mostly come from one caller, with whatever method and path. */
function someRequests(random) {
  const usual = random.pick(CALLERS);
  return Array.from({ length: 6 }, (_, index) => {
    const isOdd = () => index > 0 && random.below(4) === 0;
    const [fields, body = ''] = isOdd() ? random.pick(CALLERS) : usual;
    const word = isOdd() ? random.pick([...WORDS, ...AT_THE_LIMIT]) : 'a';
    const line = `${isOdd() ? random.pick(METHODS) : 'GET'} /${isOdd() ? 'number' : 'word'}/${word}`;
    return `${line} HTTP/${fields}\r\n\r\n${body}`;
  });
}

/** A connection lasts for as long as the board lets it. */
async function play({ board }, requests) {
  const replies = [];
  let client;
  for (const request of requests) {
    client ??= await Client.open(board);
    const { status, headers, body } = await client.send(request).response();
    replies.push({ status, headers, body });
    if (headers.connection === 'close') client = void client.close();
  }
  client?.close();
  return replies;
}

onEach([MODEL, REAL, extra({ ...REAL_OLD, board: 'esp32' })], APP, (running) => {
  test(`what is remembered never changes an answer, from seed ${FUZZ.seed}`, async () => {
    const random = seeded(FUZZ.seed);
    for (let round = 0; round < 70 * FUZZ.scale; round++) {
      const requests = someRequests(random);
      assert.deepEqual(await play(running, requests), await play(reference, requests), JSON.stringify(requests));
    }
  });

  test("header lines with a known caller's checksum are checked all the same", async () => {
    const known = get('/word/a', 'X-Key: 12345678');
    const twin = withSameChecksum(known, known.indexOf('X-Key'));
    const replies = await play(running, [known, known, twin]);
    assert.deepEqual(
      replies.map(({ status }) => status),
      [200, 200, 400],
    );
  });

  test("a known caller's requests may come together, and its body late", async () => {
    const request = get('/word/a', 'Content-Length: 2');
    await ask(running.board, `${request}hi`);
    const client = await Client.open(running.board);
    client.send(`${request}12${request}3`);
    assert.match((await client.response()).body, /"12"]$/);
    assert.equal(takeResponse(client.received), undefined);
    assert.match((await client.send('4').response()).body, /"34"]$/);
    client.close();
  });

  test('a polling client keeps its connection, and loses it once it is idle', async () => {
    const client = await Client.open(running.board);
    for (let count = 0; count < 6; count++) {
      assert.equal((await client.send(get('/word/a')).response()).status, 200);
      await running.board.engine.advance(12_000);
    }
    await running.board.engine.advance(20_000);
    await client.untilClosed();
  });
});
