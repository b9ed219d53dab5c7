import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { test } from 'node:test';
import WebSocket from 'ws';
import { jerryAfterUse, jerryPeak, luaHeap, luaPeak } from '../../scripts/bench/heap.ts';
import { limitVariables, useHeavily } from '../../scripts/bench/peak.ts';
import { loadBoard } from '../../scripts/boards.ts';
import { ownPath } from '../../scripts/paths.ts';
import { BROWSER } from '../cases/wire.js';
import { ask, Client, get, head, until, withBody } from '../support/client.js';
import { bundleForV8 } from '../support/core.js';
import { boot, extra, JERRY, REAL, SIZED_32, SIZED_8266, SIZED_VM, SLOW } from '../support/lanes.js';
import { listening } from '../support/servers.js';

test('on V8, the parser allocates nothing per request', { skip: SLOW }, async () => {
  const requests = [
    get('/a?b=c', ...BROWSER),
    get('/', `Cookie: ${'c'.repeat(2000)}`, 'X-Read: 1'),
    withBody('PUT', '/', '{"value":1}', 'Expect: 100-continue'),
    `${head('POST / HTTP/1.1', 'Transfer-Encoding: chunked')}2;a\r\nhi\r\n0\r\nX: 1\r\n\r\n`,
  ];
  const rounds = 150;
  const code = await bundleForV8(`
    import { initParser, parse } from './firmware/http/parser';
    import { textAt } from './firmware/platform';
    const parser = initParser({}, { buffer: 512, target: 320, head: 8192, body: 1024 });
    const pieces = ${JSON.stringify(requests.join('').match(/[^]{1,100}/g))};
    let finished = 0;
    function growth(rounds, asksForText) {
      const before = process.memoryUsage().heapUsed;
      for (let round = 0; round < rounds; round++) {
        for (let index = 0; index < pieces.length; index++) {
          for (let at = 0; at < pieces[index].length; ) {
            at = parse(parser, pieces[index], at);
            if (parser._stage === 0) finished++;
            if (parser._stage === 0 && asksForText) textAt(parser._buffer, 0, parser._targetEnd);
          }
        }
      }
      return process.memoryUsage().heapUsed - before;
    }
    growth(50, true);
    finished = 0;
    console.log(JSON.stringify({ few: growth(1), many: growth(${rounds}), finished, control: growth(${rounds}, true) }));`);

  // With no compiler, nothing is optimised away; with this much room, nothing is collected.
  const flags = ['--jitless', '--no-expose-wasm', '--min-semi-space-size=64', '--input-type=module'];
  const { few, many, finished, control } = JSON.parse(execFileSync(process.execPath, flags, { input: code }));
  const count = rounds * requests.length;
  assert.equal(finished, count + requests.length);
  // Reading the heap's size makes an object itself.
  assert.ok(many <= few, `${few} bytes for one round, ${many} for ${rounds}`);
  assert.ok(control - few >= count * 8, 'one string for each request would show');
});

const variablesInUse = (board) => board.engine.evaluate('process.memory().usage');

/** Starts the installed bundle again without the simulator's pins and radio, which would be counted too. */
async function restartBare({ board, log }) {
  await board.engine.evaluate('require("Storage").erase(".boot0")');
  log.length = 0;
  board.engine.type('\x10load()\n');
  await until(() => log.some((line) => line.includes('listening')));
}

/** Uses every slot, then lets the board come to rest. */
async function useAndRest({ board, limits }, requestsEach, request) {
  const clients = await Promise.all(Array.from({ length: limits.connections }, () => Client.open(board)));
  await Promise.all(
    clients.map(async (client) => {
      for (let n = 0; n < requestsEach; n++) await client.send(request(n)).response();
    }),
  );
  for (const client of clients) client.close();
  await until(async () => (await board.engine.evaluate('Object.keys(global["\\xff"].HttpCC).length')) === 0);
  return variablesInUse(board);
}

const mixed = (n) =>
  [
    get(`/echo/${n}`),
    get('/echo/same'),
    get('/echo/same'),
    withBody('POST', '/', `${n}`),
    get(`/query?v=%4${n}`, ...BROWSER),
    get(`/no/${n}`),
    get('/echo/%'),
  ][n % 7];

test('on real Espruino, memory is flat over 10,000 requests', { skip: extra(REAL).skip }, async (t) => {
  const running = await boot(REAL, 'examples/echo.ts');
  t.after(() => running.board.stop());
  await restartBare(running);
  // A slot that has met only known callers lacks the parser's last three fields.
  let strangers = 0;
  await useAndRest(running, 1, () => get('/echo/new', `X-Stranger: ${strangers++}`));
  const before = await useAndRest(running, 161, mixed);
  const after = await useAndRest(running, Math.ceil(10_000 / running.limits.connections / 7) * 7, mixed);
  t.diagnostic(`${before} variables before, ${after} after`);
  assert.ok(Math.abs(after - before) <= 1);
});

test('a one-route ESP8266 app rests under 650 variables', { skip: SIZED_8266.skip }, async (t) => {
  const running = await boot(SIZED_8266, 'examples/hello.ts');
  t.after(() => running.board.stop());
  await restartBare(running);
  assert.equal(await running.board.engine.evaluate('process.memory().blocksize'), 12);
  const atBoot = await variablesInUse(running.board);
  const afterUse = await useAndRest(running, 2, (n) => withBody('GET', `/hello/${n}`, 'body', ...BROWSER));
  t.diagnostic(`${atBoot} variables at boot, ${afterUse} once every slot has been used`);
  assert.ok(Math.max(atBoot, afterUse) < 650);
});

test(
  "WebSockets, uploads, static files, pools and the client work from flash within an ESP8266's variables",
  { skip: extra(SIZED_8266).skip },
  async (t) => {
    const uses = {
      async 'examples/echo.ts'({ url }) {
        const sockets = [1, 2, 3].map(() => new WebSocket(`${url}/ws`).on('error', () => {}));
        await Promise.all(sockets.map((socket) => once(socket, 'open')));
        for (const socket of sockets) socket.send('é'.repeat(100));
        assert.deepEqual(
          (await Promise.all(sockets.map((socket) => once(socket, 'message')))).map(([data]) => `${data}`),
          Array(3).fill('é'.repeat(100)),
        );
      },
      async 'examples/uploads.ts'({ url }) {
        const body = new FormData();
        body.append('file', new Blob(['0123456789'.repeat(500)]), 'a');
        assert.equal(await (await fetch(`${url}/files`, { method: 'POST', body })).text(), '[]');
        assert.equal(await (await fetch(`${url}/files/a`)).text(), '0123456789'.repeat(500));
      },
      async 'examples/sensor.ts'({ url }) {
        assert.equal(await (await fetch(`${url}/sensor/1`)).text(), '{"celsius":21}');
      },
      async 'test/apps/caller.ts'({ url }) {
        const far = await listening(createServer((_req, res) => res.end('{"a":1}')));
        assert.equal(await (await fetch(`${url}/json?url=${far}`)).text(), '{"a":1}');
      },
      async 'examples/site/app.ts'({ url }) {
        assert.equal(await (await fetch(url)).text(), readFileSync(ownPath('examples/site/public/index.html'), 'utf8'));
      },
    };
    for (const [app, use] of Object.entries(uses)) {
      const running = await boot(SIZED_8266, app);
      t.after(() => running.board.stop());
      await limitVariables(running, 1600);
      await use(running.board);
      assert.ok(!(await running.board.engine.evaluate('E.getErrorFlags()')).includes('MEMORY'), app);
      await running.board.powerOff();
    }
  },
);

test('running out of memory in a handler costs that request alone', { skip: SIZED_8266.skip }, async (t) => {
  const { board } = await boot(SIZED_8266, 'test/apps/greedy.ts');
  t.after(() => board.stop());
  const bystander = await Client.open(board);
  const ticks = async () => Number((await bystander.send(get('/ticks')).response()).body);
  for (let round = 0; round < 2; round++) {
    const before = await ticks();
    const { status, headers, body } = await ask(board, get('/greedy'));
    assert.deepEqual([status, headers.connection, body], [500, 'close', '{"error":"the board ran out of memory"}']);
    await until(async () => (await ticks()) > before);
  }
  bystander.close();
});

for (const lane of [SIZED_32, SIZED_8266]) {
  const budget = loadBoard(lane.board).variables.stock;
  test(
    `with six browser connections, the stock firmware for ${lane.board} fits ${budget} variables`,
    { skip: lane.skip },
    async (t) => {
      const running = await boot(lane);
      t.after(() => running.board.stop());
      await limitVariables(running, budget);
      const free = await running.board.engine.evaluate('process.memory().free');
      assert.ok(free < budget * 0.6, `the ballast has left ${free} variables free`);
      await useHeavily(running, loadBoard(lane.board));
    },
  );
}

test('on NodeMCU with LFS, a one-route app rests under 16 KB', { skip: SIZED_VM.skip }, async (t) => {
  const running = await boot(SIZED_VM, 'examples/hello.ts');
  t.after(() => running.board.stop());
  const atBoot = await luaHeap(running);
  const clients = await Promise.all(
    Array.from({ length: running.limits.connections }, () => Client.open(running.board)),
  );
  for (const client of clients) await client.send(withBody('GET', '/hello/you', 'body', ...BROWSER)).response();
  for (const client of clients) client.close();
  await until(async () => (await running.board.engine.evaluate('SIM.openConnections()')) === 0);
  const afterUse = await luaHeap(running);
  t.diagnostic(`${atBoot} bytes at boot, ${afterUse} once every slot has been used`);
  assert.ok(atBoot > 4000 && afterUse < 16 * 1024);
});

/** Over one connection, which has closed again at the end. */
async function askInRounds({ board }, rounds) {
  const client = await Client.open(board);
  for (let n = 0; n < rounds * 7; n++) await client.send(mixed(n % 7)).response();
  await client.send(get('/echo/last', 'Connection: close')).response();
  await client.untilClosed();
}

for (const [lane, heapAfter] of [
  [SIZED_VM, (running, use) => use().then(() => luaHeap(running))],
  [JERRY, jerryAfterUse],
]) {
  test(`on ${lane.name}, the heap is flat over 700 requests`, { skip: extra(lane).skip }, async (t) => {
    const running = await boot(lane, 'test/apps/portable.ts');
    t.after(() => running.board.stop());
    const before = await heapAfter(running, () => askInRounds(running, 10), lane.interpreter);
    const after = await heapAfter(running, () => askInRounds(running, 110), lane.interpreter);
    t.diagnostic(`${before} bytes before, ${after} after`);
    assert.ok(before > 4000 && after - before < 700, 'less than a byte for each request');
  });
}

for (const [lane, kilobytes, measure] of [
  [SIZED_VM, 36.6, luaPeak],
  [JERRY, 120, jerryPeak],
]) {
  test(`the stock firmware for ${lane.board} peaks under ${kilobytes} KB`, { skip: lane.skip }, async (t) => {
    const running = await boot(lane);
    t.after(() => running.board.stop());
    const peak = await measure(running, loadBoard(lane.board), lane.interpreter);
    t.diagnostic(`${peak} bytes`);
    assert.ok(peak > 16 * 1024 && peak < kilobytes * 1024, `${peak} bytes`);
  });
}
