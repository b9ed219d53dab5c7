// autoOff, interlocks and wall switches, from pinroute.json alone.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { until } from '../support/client.js';
import { device } from '../support/device.js';
import { JERRY, LUA_51, LUA_53, MODEL, MODEL_PICO, onEach, REAL, REAL_OLD, VM_53, extra } from '../support/lanes.js';

// The simulator's clock also runs by itself, so the times are too long for that to matter.
const MINUTE = 60_000;
const button = { mode: 'input', pull: 'up', inverted: true };
const PINS = {
  valve: { pin: 4, mode: 'output', inverted: true, autoOff: 10 * MINUTE },
  up: { pin: 5, mode: 'output', interlock: 'shutter', initial: 'last' },
  down: { pin: 13, mode: 'output', interlock: 'shutter', initial: 'last', deadTime: MINUTE },
  light: { pin: 14, mode: 'pwm', frequency: 400 },
  modem: { pin: 15, mode: 'output', initial: 'last' },
  wall: { pin: 2, ...button, controls: 'light' },
  tap: { pin: 3, ...button, controls: 'valve', action: 'pulse' },
  rocker: { pin: 1, ...button, controls: 'up', action: 'follow' },
};

function suite(running) {
  const tools = device(running);
  const { pins, advance, call } = tools;
  const state = async (name) => (await call(`GET /gpio/${name}`)).data;
  const levels = (...names) => names.map((name) => Math.round(pins().level(PINS[name].pin) * 100) / 100);
  const hold = async (name, isHeld) => {
    pins().apply(PINS[name].pin, isHeld ? 0 : undefined);
    await advance(0.1);
  };
  const press = (name) => hold(name, true).then(() => hold(name, false));
  tools.startFresh();

  test('autoOff ends every way of switching on, and each of them starts the time afresh', async () => {
    for (const order of [
      () => call('PUT /gpio/valve', 'on'),
      () => call('POST /gpio/valve/toggle'),
      () => call('PUT /gpio', { valve: 1 }),
      () => call('POST /gpio/valve/pulse', { ms: 60 * MINUTE }),
      () => press('tap'),
    ]) {
      await order();
      await advance(400);
      const { left, autoOff } = await state('valve');
      // On real Espruino, `advance` moves the timers and not the clock.
      const most = running.lane.espruino ? 10 * MINUTE : 200_000;
      assert.ok(left > most - MINUTE && left <= most + 1000 && autoOff === 10 * MINUTE, `${left}`);
      await call('POST /gpio/valve', 'ON');
      await advance(500);
      assert.deepEqual(levels('valve'), [0], `${order}`);
      await advance(101);
      assert.deepEqual([levels('valve'), (await state('valve')).left], [[1], undefined], `${order}`);
    }
  });

  test('an interlock switches the other off, and waits for the dead time', async () => {
    assert.equal((await call('PUT /gpio/down', '1')).data.value, 1);
    const events = running.lane.oneReader ? undefined : await tools.subscribe();
    const { value, pending } = (await call('PUT /gpio/up', '1')).data;
    assert.deepEqual([value, pending, levels('up', 'down')], [0, 1, [0, 0]]);
    await advance(30);
    assert.deepEqual(levels('up', 'down'), [0, 0]);
    await advance(31);
    assert.deepEqual([levels('up', 'down'), (await state('up')).pending], [[1, 0], undefined]);
    if (events) await until(() => events.events('pin').some((pin) => pin.name === 'up' && pin.value === 1));

    // The time counts from the last "off", and only for the others.
    for (const word of ['off', 'on']) await call('PUT /gpio/up', word);
    assert.deepEqual(levels('up', 'down'), [1, 0]);
    await call('PUT /gpio/up', 'off');
    await call('PUT /gpio/down', 'on');
    assert.deepEqual(levels('up', 'down'), [0, 0]);
    await call('POST /gpio/down/toggle');
    await advance(61);
    assert.deepEqual(levels('up', 'down'), [0, 0], 'the toggle took the waiting order back');
  });

  test('PUT /gpio sets all or none', async () => {
    for (const [status, body] of [
      [409, { up: 1, down: 1 }],
      [409, { modem: 1, wall: 1 }],
      [404, { modem: 1, valueOf: 1 }],
      [400, { modem: 1, up: 2 }],
      [400, { modem: 1, 15: 0 }],
      [400, 'modem=1&modem=0'],
      [400, { modem: { up: 1 } }],
      [400, {}],
      [400, ''],
    ])
      assert.equal((await call('PUT /gpio', body)).status, status, JSON.stringify(body));
    assert.deepEqual(pins().trace, []);
    assert.equal((await call('PUT /gpio', 'modem=on&5=1&down=0&light=0.5\r\n')).data.length, 8);
    assert.deepEqual(levels('modem', 'up', 'down', 'light'), [1, 1, 0, 0.5]);
  });

  test('a dimmer has its frequency, and comes back at its level', async () => {
    await call('PUT /gpio/light', '0.25');
    assert.equal(pins().frequency(PINS.light.pin), 400);
    for (const [order, level] of [
      [() => call('POST /gpio/light/toggle'), 0],
      [() => call('POST /gpio/light/toggle'), 0.25],
      [() => press('wall'), 0],
      [() => press('wall'), 0.25],
    ]) {
      await order();
      assert.deepEqual(levels('light'), [level]);
    }
    assert.deepEqual(await state('wall'), { pin: 2, name: 'wall', mode: 'input', value: 0, count: 2 });
  });

  test('a switch is followed from boot on, and a button that is held then does nothing', async () => {
    await hold('rocker', true);
    await hold('wall', true);
    assert.deepEqual(levels('up', 'light'), [1, 1]);
    await running.board.powerCycle();
    await advance(1);
    assert.deepEqual([levels('up', 'light'), (await state('wall')).count], [[1, 0], 0]);
    await hold('rocker', false);
    await hold('wall', false);
    assert.deepEqual(levels('up', 'light'), [0, 0]);
  });

  test('an off-pulse ends on, also if the power is cut meanwhile', async () => {
    await call('PUT /gpio/modem', 'on');
    await call('POST /gpio/modem/pulse', { ms: MINUTE, value: 0 });
    assert.deepEqual(levels('modem'), [0]);
    await advance(61);
    assert.deepEqual(levels('modem'), [1]);
    await call('POST /gpio/modem/pulse', `ms=${MINUTE}&value=off`);
    await advance(12);
    await running.board.powerCycle();
    assert.deepEqual(levels('modem'), [1]);
  });

  test('a line end is taken, and so is a bare time', async () => {
    for (const [route, body, value] of [
      ['PUT /gpio/modem', 'on\n', 1],
      ['POST /gpio/modem', 'OFF \r\n', 0],
      ['PUT /gpio/modem', 'value=1\r\n', 1],
      ['PUT /gpio/modem', 'value=0 \r\n', 0],
      ['POST /gpio/modem/pulse', 'ms=60000\n', 1],
      ['POST /gpio/modem/pulse', '60000', 1],
      ['POST /gpio/modem/pulse', '60000\r\n', 1],
    ])
      assert.equal((await call(route, body)).data.value, value, body);
    await advance(61);
    assert.deepEqual(levels('modem'), [0]);
  });

  test('a field of ours in a query is refused, and any other is passed over', async () => {
    for (const [route, body] of [
      ['PUT /gpio/modem?ms=500', '1'],
      ['PUT /gpio/modem?value=0', '1'],
      ['POST /gpio/modem/toggle?x=1&%6ds=500', ''],
      ['POST /gpio/modem/pulse?value=0', '500'],
      ['GET /gpio/modem?value=1', ''],
      ['GET /gpio?value=1', ''],
      ['PUT /gpio?up=1', 'modem=1'],
      ['PUT /wifi?password=12345678', 'ssid=Home'],
    ])
      assert.equal((await call(route, body)).status, 400, route);
    assert.deepEqual(pins().trace, []);
    assert.equal((await call('PUT /gpio/modem?_=1', '1')).data.value, 1);
  });
}

describe('pins with rules', () => {
  const lanes = [MODEL, REAL, LUA_51, VM_53, JERRY, ...[LUA_53, MODEL_PICO, REAL_OLD].map(extra)];
  onEach(lanes, undefined, suite, { config: { pins: PINS, warnings: [] } });
});

describe("an app's own orders", () => {
  onEach([MODEL, REAL, LUA_51], 'test/apps/switching.ts', (running) => {
    const tools = device(running);
    const { call, pins, advance } = tools;
    tools.startFresh();

    test('go through the same rules, and show in the API', async () => {
      assert.equal((await call('POST /set/a/1')).body, '1');
      assert.equal((await call('POST /toggle/b')).body, '0');
      await advance(61);
      assert.deepEqual([pins().level(4), pins().level(5), (await call('GET /gpio/b')).data.value], [0, 1, 1]);
      await advance(600);
      assert.equal(pins().level(5), 0);
    });

    test('name their mistakes', async () => {
      for (const [route, message] of [
        ['POST /set/c/1', /no pin "c"/],
        ['POST /set/bell/1', /"bell" is an input/],
        ['POST /set/a/2', /"a" cannot take the value 2/],
      ]) {
        assert.equal((await call(route)).status, 500);
        await until(() => message.test(running.log.join()));
      }
    });

    test("an app's route takes the place of a plugin's", async () => {
      assert.equal((await call('PUT /gpio', { a: 1 })).body, 'mine');
    });
  });
});

for (const app of ['clearing', 'clearing-by-alias'])
  describe(`an app that clears timers which are not its own: ${app}`, () => {
    onEach([MODEL, REAL], `test/apps/${app}.ts`, (running) => {
      const { call, pins, advance } = device(running);

      for (const way of ['stale', 'all']) {
        test(`${way}: it loses its own, and the relay's stays`, async () => {
          await call('PUT /gpio/valve', 'on');
          await call(`POST /clear/${way}`);
          await advance(61);
          assert.deepEqual([pins().level(4), (await call('GET /fired')).body], [0, '0']);
        });
      }
    });
  });
