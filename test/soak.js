// `npm run soak`: heavy and rude use, for as many requests as SOAK_REQUESTS and no longer than SOAK_MINUTES a lane.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { luaHeap } from '../scripts/bench/heap.ts';
import { limitVariables } from '../scripts/bench/peak.ts';
import { loadBoard } from '../scripts/boards.ts';
import { BROWSER } from './cases/wire.js';
import { Client, get, head, takeResponse, until, withBody } from './support/client.js';
import { HOME } from './support/device.js';
import { boot, LUA_51, SIZED_32, VM_51 } from './support/lanes.js';
import { seeded } from './support/random.js';

const REQUESTS = Number(process.env.SOAK_REQUESTS ?? 100_000);
const MINUTES = Number(process.env.SOAK_MINUTES ?? 30);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
/** Requests between two rude turns. */
const CALM = 250;
const [RELAY, SPARE] = [4, 5];

/** A request, and the status and body that it must get. */
function someExchange(random, auth) {
  const word = `w${random.below(1e6)}`;
  return random.pick([
    [get(`/echo/${word}`, auth), 200, `{"echo":"${word}"}`],
    [get(`/echo/${word}`, auth), 200, `{"echo":"${word}"}`],
    [get('/echo/same', auth), 200, '{"echo":"same"}'],
    [get(`/echo/%41${word}?a=b`, ...BROWSER.slice(0, 5), auth), 200, `{"echo":"A${word}"}`],
    [withBody('POST', '/echo', word, auth), 200, word],
    [`${head('POST /echo HTTP/1.1', 'Transfer-Encoding: chunked', auth)}1\r\na\r\n0\r\n\r\n`, 200, 'a'],
    random.pick([
      [get('/long', auth), 200, '0123456789'.repeat(150)],
      [get('/late', auth), 200, 'late'],
      [get('/throw', auth), 400],
      [get('/missing', auth), 404],
      [withBody('PUT', '/gpio/spare', '2', auth), 400],
      [head('POST /gpio/spare/toggle HTTP/1.1', 'Origin: http://elsewhere', auth), 403],
    ]),
  ]);
}

function check({ status, body }, [request, wantedStatus, wantedBody = body]) {
  assert.deepEqual([status, body], [wantedStatus, wantedBody], `${status} ${body} for ${request}`);
}

async function soak(lane, t) {
  const running = await boot(lane, 'test/apps/soak.ts');
  const { board, identity, limits, log } = running;
  const { engine, hardware } = board;
  t.after(() => (t.passed || t.diagnostic(log.slice(-8).join(' / ')), board.stop()));
  if (lane.espruino) await limitVariables(running, loadBoard(lane.board).variables.total);
  const random = seeded(SEED);
  const auth = `Authorization: Bearer ${identity.password}`;
  const router = hardware.radio.addRouter(HOME);
  const counts = { requests: 0 };
  let toggles = 0;

  /** The board may turn a client away when it is crowded, but may never give it a wrong answer. */
  async function talk(exchanges, { isCrowded, send = (client, bytes) => client.send(bytes) } = {}) {
    const client = await Client.open(board);
    for (const exchange of exchanges) {
      await send(client, exchange[0]);
      await until(() => client.closed || takeResponse(client.received), `a reply to ${exchange[0]}`);
      const reply = takeResponse(client.received);
      counts.requests++;
      if (isCrowded && (!reply || reply.status === 503)) break;
      check(await client.response(), exchange);
    }
    client.close();
  }
  const some = (count) => Array.from({ length: count }, () => someExchange(random, auth));
  const join = async () => {
    for (let count = 0; count < 100 && !hardware.radio.station; count++) await engine.advance(5000);
    assert.ok(hardware.radio.station, 'it has not joined again');
    await engine.advance(5000);
  };

  const rudeTurns = {
    slowSender: () =>
      talk(some(1), {
        async send(client, bytes) {
          for (const piece of random.split(bytes)) await sleep(1, client.send(piece));
        },
      }),
    async senderThatStops() {
      const client = (await Client.open(board)).send('POST /echo HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\nhalf');
      await talk(some(2));
      await engine.advance(12_000);
      assert.equal((await client.response()).status, 408);
      client.close();
    },
    async stalledReader() {
      const socket = (await engine.connect()).on('error', () => {}).pause();
      for (let count = 0; count < 30; count++) await sleep(5, socket.write(get('/long', auth)));
      await talk(some(3), { isCrowded: true });
      await engine.advance(12_000);
      socket.destroy();
    },
    async resetInMidReply() {
      const client = (await Client.open(board)).send(get(random.pick(['/long', '/late']), auth));
      await Promise.race([sleep(random.below(30)), new Promise((heard) => client.socket.once('data', heard))]);
      client.socket.resetAndDestroy();
    },
    oversized: () =>
      talk([
        random.pick([
          [get(`/${'u'.repeat(2000)}`), 414],
          [get('/', `X: ${'h'.repeat(limits.head)}`), 431],
          [withBody('POST', '/echo', 'b'.repeat(limits.body + 1), auth), 413],
        ]),
      ]),
    crowd: () => Promise.all(Array.from({ length: 10 * limits.connections }, () => talk(some(2), { isCrowded: true }))),
    async toggle() {
      const state = `{"pin":${RELAY},"name":"relay","mode":"output","value":${1 - hardware.pins.level(RELAY)}}`;
      const client = await Client.open(board);
      const { body } = await client.send(head('POST /gpio/relay/toggle HTTP/1.1', auth)).response();
      client.close();
      assert.deepEqual(JSON.parse(body), JSON.parse(state));
      toggles += hardware.pins.level(RELAY);
    },
    async wifiDrop() {
      hardware.radio.switchRouter(router, false);
      await Promise.all([talk(some(5)), engine.advance(3000)]);
      hardware.radio.switchRouter(router, true);
      await join();
    },
  };
  async function powerCut() {
    const busy = talk(some(50), { isCrowded: true });
    await sleep(random.below(40));
    await board.powerOff();
    await busy;
    await board.powerOn();
    await join();
  }

  const openSockets = () =>
    engine.evaluate(lane.lua ? 'SIM.openConnections()' : 'global["\\xff"].HttpCC.filter(s => s.type != 2).length');
  async function atRest() {
    await engine.advance(40_000);
    await until(async () => (await openSockets()) === 0, 'the sockets to close');
    return lane.lua ? luaHeap(running) : engine.evaluate('process.memory().usage');
  }
  async function round(name) {
    counts[name] = (counts[name] ?? 0) + 1;
    await Promise.all([1, 2, 3].map(() => talk(some(CALM / 3))));
    await (rudeTurns[name] ?? powerCut)();
    await until(async () => (await openSockets()) === 0, 'the sockets to close');
    assert.deepEqual(
      log.filter((line) => /Uncaught|PANIC|MEMORY|failed/i.test(line)),
      [],
    );
  }

  await engine.advance(1000);
  await talk([[withBody('PUT', '/wifi', JSON.stringify(HOME)), 202]]);
  await join();
  const deadline = Date.now() + MINUTES * 60_000;
  const names = Object.keys(rudeTurns);
  // A power cut would hide a leak, so they all come first.
  while (counts.requests < REQUESTS / 10 && Date.now() < deadline - MINUTES * 54_000)
    await round(random.below(2) ? 'powerCut' : random.pick(names));
  for (const name of names) await round(name);
  /** Lua sizes its tables anew as keys come and go, so one sample of its heap is off by up to 2 KB. */
  async function usualMemory() {
    const samples = lane.lua ? 40 : 1;
    let sum = await atRest();
    for (let count = 1; count < samples; count++) sum += await round(random.pick(names)).then(atRest);
    return Math.round(sum / samples);
  }
  const before = await usualMemory();
  while (counts.requests < REQUESTS && Date.now() < deadline) await round(random.pick(names));
  const after = await usualMemory();

  t.diagnostic(`${JSON.stringify(counts)}; memory at rest ${before} before and ${after} after`);
  assert.ok(after - before <= (lane.lua ? 1024 : 8), `memory has grown from ${before} to ${after}`);
  const rises = (pin) => hardware.pins.trace.filter((edge) => edge.pin === pin && edge.level === 1).length;
  assert.deepEqual([rises(RELAY), rises(SPARE)], [toggles, 0]);
  assert.ok(counts.requests >= REQUESTS, `the time was up after ${counts.requests} requests`);
}

describe('soak', { concurrency: true }, () => {
  for (const lane of [SIZED_32, VM_51.skip ? LUA_51 : VM_51].filter(({ name }) =>
    new RegExp(process.env.LANES ?? '').test(name),
  )) {
    test(lane.name, { skip: lane.skip }, (t) => soak(lane, t));
  }
});
