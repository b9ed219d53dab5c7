// Espruino's shortcut, against a board that remembers nothing.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { Client, get, head, withBody } from '../support/client.js';
import { boot, extra, MODEL, MODEL_8266, onEach, REAL, REAL_OLD } from '../support/lanes.js';
import { FUZZ, seeded } from '../support/random.js';

const reference = await boot(MODEL_8266, 'test/apps/simple.ts');
after(() => reference.board.stop());

const WORDS = [
  'a',
  'b-c_D',
  '1',
  '010',
  '9'.repeat(15),
  '9'.repeat(16),
  '-1',
  '',
  'a/b',
  'a?v=2',
  '%41',
  '%',
  'a b',
  'a\r\nX: y',
  '\xe9',
  'literal',
  'w'.repeat(53),
  'w'.repeat(54),
  'w'.repeat(55),
];
const KINDS = [
  'empty-text',
  'empty-empty-empty-later',
  'nan-nan-nan-null',
  'bytes',
  'text-text-text-long',
  'empty-empty-empty-throw',
];

/** Requests that mostly keep to one route and one set of headers. */
function someRequests(random) {
  const route = random.pick(['word', 'word', 'number', 'rival', 'count', 'mixed', 'quick', 'path', 'secret']);
  const words = route === 'mixed' ? KINDS : route === 'quick' ? [KINDS[0], KINDS[3]] : WORDS;
  const [usual, query] = [
    random.pick([words[0], words[2] ?? words[1], random.pick(words)]),
    random.pick(['', '', '?v=/1']),
  ];
  return Array.from({ length: 10 }, (_, index) => {
    const path =
      route === 'count' ? '/count' : `/${route}/${index < 3 || random.below(2) ? usual : random.pick(words)}${query}`;
    const odd = [
      get(path, 'X-Key: 0'),
      get(path, 'X-Key: 1', 'Host: b'),
      head(`PUT ${path} HTTP/1.1`, 'X-Key: 1'),
      get(path, 'X-Key: 1').repeat(2),
    ];
    return index < 3 || random.below(6) ? get(path, 'X-Key: 1') : random.pick(odd);
  });
}

async function play({ board }, requests, afterThird) {
  const client = await Client.open(board);
  const replies = [await client.send(withBody('POST', '/reset', '')).response()];
  for (const [index, request] of requests.entries()) {
    if (replies.at(-1).headers.connection === 'close') break;
    client.send(request);
    for (
      let count = request.split(' HTTP/1.1').length;
      count > 1 && replies.at(-1).headers.connection !== 'close';
      count--
    )
      replies.push(await client.response());
    if (index === 2) await afterThird?.();
  }
  client.close();
  return replies.map(({ status, headers, body }) => ({ status, headers, body }));
}

onEach([MODEL, REAL, extra({ ...REAL_OLD, board: 'esp32' })], 'test/apps/simple.ts', (running) => {
  /** The shortcut listens to no drain. */
  async function isTaken() {
    const { engine } = running.board;
    if (running.lane === MODEL) return [...engine.run.network.open.keys()].some(({ listeners }) => !listeners.drain);
    return engine.evaluate('global["\\xff"].HttpCC.some(socket => !socket["#ondrain"])');
  }

  test(`what is remembered never changes an answer, from seed ${FUZZ.seed}`, async () => {
    const random = seeded(FUZZ.seed);
    for (let round = 0; round < 70 * FUZZ.scale; round++) {
      const requests = someRequests(random);
      // A handler whose reply was unfit stays off the shortcut until a restart.
      if (round % 20 === 0) await running.board.powerCycle();
      assert.deepEqual(await play(running, requests), await play(reference, requests), JSON.stringify(requests));
    }
  });

  test('it is taken for a simple handler, and never behind middleware or by one that reads the path', async () => {
    const taken = [];
    for (const path of ['/word/a', '/secret/a', '/path/a'])
      await play(running, Array(3).fill(get(path, 'X-Key: 1')), async () => taken.push(await isTaken()));
    assert.deepEqual(taken, [true, false, false]);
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
