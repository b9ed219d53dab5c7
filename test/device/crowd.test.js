// The stock firmware, with more clients or longer cookies than its slots were made for.
import assert from 'node:assert/strict';
import { execFile, spawnSync } from 'node:child_process';
import { afterEach, before, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { ask, Client, get, takeResponse, until, withBody } from '../support/client.js';
import { device, HOME } from '../support/device.js';
import {
  extra,
  JERRY,
  LUA_51,
  LUA_53,
  MODEL,
  MODEL_8266,
  MODEL_C3,
  MODEL_PICO,
  onEach,
  REAL,
} from '../support/lanes.js';

const NO_CURL = spawnSync('curl', ['--version']).error !== undefined && 'put curl on the PATH';
const PLAIN_PINS = { esp32c3: [0, 1, 3, 4, 5, 6, 7, 10], esp32s3: [4, 5, 6, 7, 15, 16, 17, 18] };
const RELAYS = [1, 2, 3, 4, 5, 6, 7, 8].map((n) => `r${n}`);
/** Lets the board accept the connections before they speak. */
const ACCEPT_MS = 150;
const ALL_SERVED = RELAYS.map(() => 200);

function withRelays(lane) {
  const pins = PLAIN_PINS[lane.board] ?? [16, 17, 18, 19, 21, 22, 23, 25];
  const entries = RELAYS.map((name, index) => [name, { pin: pins[index], mode: 'output' }]);
  return { ...lane, config: { pins: Object.fromEntries(entries) } };
}

const ESP32S = [MODEL, REAL, LUA_53, extra(MODEL_C3), extra({ name: 'model of esp32s3', board: 'esp32s3' })];

onEach([...ESP32S.map(withRelays), LUA_51, MODEL_PICO, ...[MODEL_8266, JERRY].map(extra)], undefined, (running) => {
  const tools = device(running);
  const { bearer, call, subscribe } = tools;
  const clients = [];
  const open = async () => clients[clients.push(await Client.open(running.board)) - 1];
  const openMany = (count) => Promise.all(Array.from({ length: count }, open));
  const statusOf = async (client) => (await client.response()).status;
  const curl = async (...args) =>
    (await promisify(execFile)('curl', ['-s', '--noproxy', '*', '-m', '60', ...args])).stdout;
  const url = (path) => `http://127.0.0.1:${running.board.port}${path}`;

  before(async () => {
    tools.radio().addRouter(HOME);
    await tools.advance(1);
    await tools.join(HOME);
  });
  afterEach(async () => {
    for (const client of clients.splice(0)) client.close();
    // Kaluma's driver is not told of a reset, and must find it before the next client comes.
    if (running.lane.oneReader) await sleep(ACCEPT_MS).then(() => tools.advance(0.1));
    await until(async () => (await call('GET /status', '', bearer())).data?.connections.open === 1);
  });

  for (const hasPage of running.lane.config ? [false, true] : []) {
    describe(`eight relays${hasPage ? ', while the page is open' : ''}`, () => {
      let value = 0;
      const order = (client, index) => client.send(withBody('PUT', `/gpio/${RELAYS[index]}`, `${value}`, bearer()));
      /** `play` switches every relay over, and gives the statuses. */
      const scene = (name, play, options) =>
        test(name, { ...options }, async () => {
          const page = hasPage && (await subscribe());
          value = 1 - (await call('GET /gpio/r1', '', bearer())).data.value;
          assert.deepEqual(await play(), ALL_SERVED);
          for (const name of RELAYS) {
            assert.equal((await call(`GET /gpio/${name}`, '', bearer())).data.value, value);
            if (page) await until(() => page.events('pin').findLast((pin) => pin.name === name).value === value);
          }
          if (!page) return;
          assert.equal(page.closed, false);
          page.close();
        });

      scene('PUTs at once are all served', () =>
        Promise.all(RELAYS.map(async (_, index) => statusOf(order(await open(), index)))),
      );

      scene(
        "so are curl's",
        async () => {
          const flags = ['-Z', '--parallel-immediate', '-XPUT', '-d', `${value}`, '-H', bearer()];
          const output = await curl(...flags, '-w', '<%{http_code}>', url('/gpio/r[1-8]'));
          return [...output.matchAll(/<(\d+)>/g)].map(([, status]) => Number(status));
        },
        { skip: NO_CURL },
      );

      scene('connections that are opened first and then used together are all served', async () => {
        const all = await openMany(RELAYS.length);
        await sleep(ACCEPT_MS);
        return Promise.all(all.map(order).map(statusOf));
      });

      scene('so are those that are used one by one, the last first', async () => {
        const all = await openMany(RELAYS.length);
        await sleep(ACCEPT_MS);
        const statuses = [];
        while (all.length > 0) statuses.push(await statusOf(order(all.pop(), all.length)));
        return statuses;
      });
    });
  }

  describe('beyond the limit', () => {
    test('each of many requests at once is served, or gets 503', async () => {
      const one = async () => statusOf((await open()).send(get('/status', bearer())));
      const statuses = await Promise.all(Array.from({ length: running.limits.connections + 8 }, one));
      assert.deepEqual(new Set([...statuses, 503]), new Set([200, 503]));
    });

    for (const [kind, start] of Object.entries({ silent: '', 'half-sent': 'GET /sta' })) {
      test(`a ${kind} connection that is closed to make room gets 503`, async () => {
        const all = await openMany(running.limits.connections + 2);
        for (const client of all) client.send(start);
        await tools.advance(0.6);
        await until(async () => (await call('GET /status', '', bearer())).status === 200);
        await until(() => all.filter(({ closed }) => closed).length >= 2);
        for (const { received } of all.filter(({ closed }) => closed)) {
          const reply = takeResponse(received);
          assert.deepEqual([reply?.status, reply?.headers['retry-after']], [503, '1']);
        }
      });
    }

    const hasNoName = !running.lane.board.startsWith('esp32') && 'only Espruino on an ESP32 gives up its UDP socket';
    test('the board answers for its name again once the crowd has gone', { skip: hasNoName }, async () => {
      const count = () => running.board.engine.evaluate('Object.keys(global["\\xff"].HttpSC).length');
      const all = await openMany(running.limits.connections);
      await until(async () => (await count()) === 0);
      all[0].close();
      await until(async () => (await count()) === 1);
      const { name } = running.identity;
      const question = `${String.fromCharCode(name.length)}${name}\x05local\0\0\x01\0\x01`;
      const answer = await running.board.engine.exchange(`id\0\0\0\x01\0\0\0\0\0\0${question}`);
      assert.ok(answer.includes('\xc0\xa8\x0a\x2a'), 'it gives 192.168.10.42');
    });
  });

  describe('clients with no password', () => {
    for (const [kind, request] of Object.entries({
      'the login page': get('/', 'Accept-Encoding: gzip'),
      'a name that is not the board’s': get('/').replace('192.168.4.1', 'evil.example'),
    })) {
      test(`that fill the slots and pipeline requests for ${kind} give way to the owner`, async () => {
        for (let count = 0; count < running.limits.connections; count++) {
          const stranger = (await open()).send(request.repeat(12));
          const askAgain = (bytes) => stranger.send(request.repeat(`${bytes}`.split('HTTP/1.1 4').length - 1));
          stranger.socket.on('data', askAgain);
          await until(() => stranger.received !== '');
        }
        for (let count = 0; count < 3; count++) assert.equal((await call('GET /status', '', bearer())).status, 200);
      });
    }
  });

  describe("other programs' cookies", () => {
    const own = () => `${running.identity.name}=${running.identity.token}`;
    const status = async (...cookies) => (await call('GET /status', '', `Cookie: ${cookies.join('; ')}`)).status;
    const long = (size) => `other=${'c'.repeat(size - 6)}`;

    test('ours is found before, after and among them, up to limits.head', async () => {
      const many = Array.from({ length: 60 }, (_, n) => `_ga${n}=${'1'.repeat(20)}`).join('; ');
      const namesakes = Array.from({ length: 30 }, (_, n) => `pinroute-x${n}=${'t'.repeat(22)}`).join('; ');
      for (const others of [long(1000), many, namesakes, long(running.limits.head / 2 - 200)]) {
        assert.equal(await status(others), 401);
        assert.deepEqual([await status(own(), others), await status(others, own())], [200, 200]);
        assert.equal(await status(others, `pinroute=${running.identity.token}`, others), 200);
      }
      assert.equal(await status(own(), long(running.limits.head)), 431);
    });

    test('ours is found wherever the end of the buffer cuts it, and never inside another', async () => {
      const step = running.lane.name === MODEL.name ? 1 : 13;
      for (let size = running.limits.buffer - 150; size < running.limits.buffer - 50; size += step) {
        assert.equal(await status(long(size), own(), long(300)), 200, `after ${size} bytes`);
        assert.equal(await status(long(size) + own(), long(300)), 401, `inside, after ${size} bytes`);
      }
    });

    test('ours is found on a line of its own', async () => {
      const lines = [`Cookie: ${long(2000)}`, `Cookie: ${own()}`];
      for (const fields of [lines, lines.toReversed()])
        assert.equal((await ask(running.board, get('/status', ...fields))).status, 200);
    });

    test('curl gets the login page, logs in and gets the page', { skip: NO_CURL }, async () => {
      const fetch = (path, cookies, ...args) => curl('-i', '--compressed', '-b', cookies, ...args, url(path));
      assert.match(await fetch('/', long(1000)), /^HTTP\/1.1 401 [^]*<title>/);
      const [, cookie] = /^Set-Cookie: ([^;]+)/m.exec(await fetch('/login', long(1000), '-XPOST', '-H', bearer()));
      assert.match(await fetch('/', `${long(1000)}; ${cookie}`), /^HTTP\/1.1 200 [^]*<title>/);
    });
  });

  test('nothing escaped as an uncaught error', () => assert.doesNotMatch(running.log.join('\n'), /Uncaught/));
});
