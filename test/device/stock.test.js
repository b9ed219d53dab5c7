import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { loadBoard } from '../../scripts/boards.ts';
import { ask, get, head, until, withBody } from '../support/client.js';
import { boot, LANES, MODEL, NODE, onEach, REAL, SIZED_8266, SLOW } from '../support/lanes.js';

function helpers(running) {
  const call = async (method, path, body = '', ...fields) => {
    const response = await ask(running.board, withBody(method, path, body, ...fields));
    return { status: response.status, ...JSON.parse(response.body) };
  };
  return { call, pins: () => running.board.hardware.pins };
}

describe('the stock firmware', () => {
  onEach([...LANES.filter((lane) => lane !== NODE), SIZED_8266], undefined, (running) => {
    const { call, pins } = helpers(running);
    const { led: pin, ledInverted } = loadBoard(running.lane.board).pins;
    const level = (value) => (ledInverted ? 1 - value : value);
    const led = (value) => ({ status: 200, pin, name: 'led', mode: 'output', value });

    test('it starts a WPA2 access point with the password made for it', async () => {
      const { name, password } = running.identity;
      assert.match(password, /^(\w{4}-){3}\w{4}$/);
      assert.deepEqual(await until(() => running.board.hardware.radio.accessPoint), {
        ssid: name,
        authMode: 'wpa2',
        password,
      });
      await running.board.engine.advance(1000);
      await until(() => running.log.includes(`pinroute: access point ${name} at 192.168.4.1`));
      assert.match(
        running.log.find((line) => line.startsWith('pinroute')),
        /listening/,
        'the server does not wait for the radio',
      );
      assert.ok(!running.log.join().includes(password));
    });

    test('the LED is dark from the start, and no other pin is driven', () => {
      assert.deepEqual(pins().trace, [{ pin, level: level(0) }]);
    });

    test('toggle, PUT and DELETE move the pin, by number or by name', async () => {
      const steps = [
        ['POST', `/${pin}/toggle`, '', 1],
        ['POST', '/led/toggle', '', 0],
        ['PUT', '/led', '{"value":1}', 1],
        ['GET', `/${pin}`, '', 1],
        ['DELETE', `/${pin}`, '', 0],
      ];
      for (const [method, path, body, value] of steps) {
        assert.deepEqual(await call(method, `/gpio${path}`, body), led(value));
        assert.equal(pins().level(pin), level(value));
      }
      assert.deepEqual(JSON.parse((await ask(running.board, get('/gpio'))).body), [
        { pin, name: 'led', mode: 'output', value: 0 },
      ]);
    });

    test('a pulse is timed on the board, and a later order ends it', async () => {
      assert.deepEqual(await call('POST', '/gpio/led/pulse', '{"ms":30000}'), led(1));
      assert.equal(pins().level(pin), level(1));
      await running.board.engine.advance(31_000);
      assert.equal(pins().level(pin), level(0));

      await call('POST', '/gpio/led/pulse', '{"ms":30000}');
      await call('PUT', '/gpio/led', '{"value":1}');
      await running.board.engine.advance(31_000);
      assert.equal(pins().level(pin), level(1));
      await call('DELETE', '/gpio/led');
    });

    test('what is unclear, undeclared or from another site moves nothing', async () => {
      const edges = pins().trace.length;
      const refusals = [
        [400, 'PUT', '/gpio/led', '{"value":2}'],
        [400, 'PUT', '/gpio/led', '{"valve":1}'],
        [400, 'PUT', '/gpio/led', 'null'],
        [400, 'PUT', '/gpio/led', ''],
        [400, 'POST', '/gpio/led/pulse', '{"ms":0}'],
        [400, 'POST', '/gpio/led/pulse', '{"ms":18446744073709551617}'],
        [400, 'POST', '/gpio/led/pulse', '{"ms":1e99}'],
        [404, 'POST', '/gpio/4/toggle', ''],
        [404, 'POST', '/gpio/constructor/toggle', ''],
        [405, 'GET', '/gpio/led/toggle', ''],
        [403, 'POST', '/gpio/led/toggle', '', 'Origin: http://evil.example'],
        [403, 'POST', '/gpio/led/toggle', '', 'Origin: null'],
        [403, 'POST', '/gpio/led/toggle', '', 'Origin: http://192.168.4.1.evil.example', `Cookie: ${'c'.repeat(4096)}`],
      ];
      for (const [status, ...request] of refusals) {
        const answer = await call(...request);
        assert.deepEqual([answer.status, typeof answer.error], [status, 'string'], request.join(' '));
      }
      const rebound = head('POST /gpio/led/toggle HTTP/1.1').replace('192.168.4.1', '192.168.4.1.evil.example');
      assert.equal((await ask(running.board, rebound)).status, 302);
      assert.equal(pins().trace.length, edges);
      assert.equal((await call('DELETE', '/gpio/led', '', 'Origin: http://192.168.4.1')).status, 200);
    });

    test('the page comes whole, and a client that takes no gzip is told so', async () => {
      const { headers, body } = await ask(running.board, get('/', 'Accept-Encoding: gzip, deflate'));
      assert.deepEqual([headers['content-type'], headers['content-encoding']], ['text/html; charset=utf-8', 'gzip']);
      assert.match(gunzipSync(Buffer.from(body, 'latin1')).toString(), /^<!doctype html>.*<\/html> $/s);
      assert.match((await ask(running.board, get('/'))).body, /needs gzip/);
    });

    test('it comes back after a power cut', async () => {
      await running.board.powerCycle();
      await running.board.engine.advance(1000);
      assert.deepEqual(await call('POST', '/gpio/led/toggle'), led(1));
      assert.equal((await until(() => running.board.hardware.radio.accessPoint)).password, running.identity.password);
      assert.doesNotMatch(running.log.join('\n'), /Uncaught|failed/);
    });
  });
});

describe('examples/gate.ts', () => {
  onEach([MODEL, REAL], 'examples/gate.ts', (running) => {
    const { call, pins } = helpers(running);

    test('an inverted output never shows its active level at boot', () => {
      assert.deepEqual(pins().trace, [{ pin: 23, level: 1 }]);
    });

    test('an input follows its switch, and cannot be written', async () => {
      assert.equal((await call('GET', '/gpio/closed')).value, 0);
      pins().apply(4, 0);
      await running.board.engine.advance(100);
      assert.equal((await call('GET', '/gpio/4')).value, 1);
      assert.equal((await call('POST', '/gpio/closed/toggle')).status, 409);
    });
  });
});

for (const board of ['esp32', 'esp32c3', 'esp32s3', 'esp8266', 'espruino-linux']) {
  test(
    `on ${board}, the stock firmware toggles its LED and even a bare app leaves no telnet console open`,
    { skip: SLOW },
    async (t) => {
      for (const app of [undefined, 'examples/hello.ts']) {
        const running = await boot({ board }, app);
        t.after(() => running.board.stop());
        assert.equal(running.board.engine.telnetOpen, false);
        if (!app) assert.equal((await helpers(running).call('POST', '/gpio/led/toggle')).value, 1);
        await running.board.engine.restart('reset');
        assert.equal(running.board.engine.telnetOpen, !['esp32c3', 'espruino-linux'].includes(board));
      }
    },
  );
}

test("GPIO 0 of an ESP32 has its true level, though Espruino's is upside down", async (t) => {
  const running = await boot(MODEL, 'test/apps/boot-button.ts');
  t.after(() => running.board.stop());
  assert.equal((await helpers(running).call('GET', '/gpio/0')).value, 1);
  running.board.hardware.pins.apply(0, 0);
  await running.board.engine.advance(100);
  assert.equal((await helpers(running).call('GET', '/gpio/0')).value, 0);
});
