import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { Client, until } from '../support/client.js';
import { device, filesOf, GARAGE } from '../support/device.js';
import { LUA_51, LUA_53, MODEL, MODEL_8266, onEach, PICO_LANES, REAL, withQuick } from '../support/lanes.js';

const [DOOR, LIGHT, FAN, CLOSED, DAYLIGHT] = [23, 4, 32, 33, 34];

function suite(running) {
  const tools = device(running);
  const { pins, advance, call } = tools;
  const value = async (name) => (await call(`GET /gpio/${name}`)).data.value;
  const writesOfPins = async () =>
    Math.max(
      0,
      ...(await filesOf(running.board).read(/pins/)).map((record) => Number(/serial":(\d+)/.exec(record)[1]) + 1),
    );
  tools.startFresh();

  test('they are listed by number, and the host name is the configured one', async () => {
    assert.deepEqual(
      (await call('GET /gpio')).data.map(({ name, mode, value }) => `${name} ${mode} ${value}`),
      ['light output 0', 'door output 0', 'fan pwm 0', 'closed input 0', 'daylight analog 0'],
    );
    assert.equal((await call('GET /wifi')).data.hostname ?? `${tools.radio().hostname}.local`, 'garage.local');
    const { hostname, board, version, uptime, connections } = (await call('GET /status')).data;
    assert.deepEqual([hostname, board, typeof uptime, connections.limit], ['garage', running.lane.board, 'number', 8]);
    assert.match(version, /^\d+\.\d+\.\d+$/);
    assert.equal((await call('GET /gpio/2')).status, 404);
  });

  test('an inverted relay never shows its active level across a power cut', async () => {
    await running.board.powerCycle();
    assert.deepEqual(
      pins()
        .trace.filter(({ pin }) => pin === DOOR)
        .map(({ level }) => level),
      ['floating', 1],
    );
  });

  test('every usual way to say on and off works, whatever the content type', async () => {
    const ways = [
      ['{"value":true}', '{"value":false}'],
      [' { "value" : "on" }\n', '{"value":"OFF"}'],
      ['{"value":1}', '{"value":"0"}'],
      ['value=on', 'value=0'],
      ['value=true', 'value=off'],
      ['ON', 'OFF'],
      ['1', 'false'],
    ];
    for (const bodies of ways) {
      for (const [level, body] of bodies.entries()) {
        assert.equal(
          (await call('PUT /gpio/door', body, 'Content-Type: application/x-www-form-urlencoded')).status,
          200,
          body,
        );
        assert.equal(pins().level(DOOR), level, body);
      }
    }
  });

  test('anything unclear is a 400 that moves nothing', async () => {
    const bodies = [
      '',
      '{}',
      'maybe',
      '2',
      '0.5',
      '[1]',
      '{"value":null}',
      '{"value":""}',
      '{"value":[1]}',
      '{"value":-1}',
      '{"value":1',
      'value=',
      'value=1%',
      'state=on',
      '{"value":1,"value":0}',
      '{"value":0,"\\u0076alue":1}',
      'value=1&value=0',
      '{"value":1,"ms":500}',
      'value=1&ms=500',
    ];
    for (const body of bodies) assert.equal((await call('PUT /gpio/door', body)).status, 400, body);
    for (const body of ['', '{"ms":"soon"}', 'ms=-5', 'ms=0', '{"ms":500,"value":2}', 'on']) {
      assert.equal((await call('POST /gpio/door/pulse', body)).status, 400, body);
    }
    assert.equal((await call('PUT /gpio/fan', { value: 50 })).status, 400);
    assert.equal((await call('PUT /gpio/daylight', { value: 1 })).status, 409);
    assert.deepEqual(pins().trace, []);
  });

  test('PWM takes a share, and an analog input gives one', async () => {
    for (const [body, level] of [
      [{ value: 0.25 }, 0.25],
      ['value=0.5', 0.5],
      ['on', 1],
    ]) {
      assert.equal((await call('PUT /gpio/fan', body)).data.value, level);
      assert.equal(pins().level(FAN), level);
    }
    assert.equal((await call('POST /gpio/fan/toggle')).data.value, 0);
    pins().apply(DAYLIGHT, 0.61234);
    assert.equal(await value('daylight'), 0.612);
    pins().apply(DAYLIGHT, undefined);
  });

  test('a bouncing switch counts once it has been steady, and makes one event', async () => {
    const events = await tools.subscribe();
    const ofSwitch = () => events.events('pin').flatMap(({ name, value }) => (name === 'closed' ? value : []));
    for (const level of [0, 1, 0, 1, 0]) {
      pins().apply(CLOSED, level);
      await advance(20);
      assert.equal(await value('closed'), 0);
    }
    await advance(41);
    assert.equal(await value('closed'), 1);
    pins().apply(CLOSED, undefined);
    await advance(61);
    await until(() => ofSwitch().length > 2);
    assert.deepEqual(ofSwitch(), [0, 1, 0]);
  });

  test('events give the present state, then outputs, pulses, analog changes and a heartbeat', async () => {
    const events = await tools.subscribe();
    const values = (pin) => events.events('pin').flatMap((event) => (event.pin === pin ? event.value : []));
    assert.match(events.received, /^HTTP\/1.1 200 OK\r\nContent-Type: text\/event-stream\r\n/);
    assert.equal(events.events('pin').length, 5);
    await call('POST /gpio/door/pulse', 'ms=30000');
    pins().apply(DAYLIGHT, 0.5);
    await until(() => values(DOOR).length === 2 && values(DAYLIGHT).length === 2);
    pins().apply(DAYLIGHT, 0.504);
    await advance(31);
    await until(() => values(DOOR).length === 3 && events.events('ping').length > 0);
    assert.deepEqual(
      [values(DOOR), values(DAYLIGHT)],
      [
        [0, 1, 0],
        [0, 0.5],
      ],
    );
    pins().apply(DAYLIGHT, undefined);
  });

  test('subscribers cannot take every slot: the oldest gives way', async () => {
    const all = [];
    for (let count = 0; count < 7; count++) all.push(await tools.subscribe());
    await until(() => all[1].closed);
    assert.deepEqual(
      all.map(({ closed }) => closed),
      [true, true, false, false, false, false, false],
    );
    assert.equal((await call('POST /gpio/door/toggle')).status, 200);
  });

  test('the last value is restored where that is asked for, but never a pulse', async () => {
    for (const name of ['door', 'light']) await call(`PUT /gpio/${name}`, 'on');
    await advance(2);
    await running.board.powerCycle();
    assert.deepEqual([await value('door'), await value('light'), pins().level(LIGHT)], [0, 1, 1]);
    assert.ok(!pins().trace.some(({ pin, level }) => pin === LIGHT && level === 0));

    await call('POST /gpio/light/pulse', { ms: 600_000 });
    await advance(12);
    await running.board.powerCycle();
    assert.equal(await value('light'), 0);
  });

  test('a minute of toggling costs few writes to flash, the last value is among them, and rest costs none', async () => {
    for (let count = 0; count < 31; count++) {
      await call('POST /gpio/light/toggle');
      await advance(2);
    }
    await advance(12);
    const writes = await writesOfPins();
    assert.ok(writes >= 1 && writes <= 12, `${writes} writes`);
    await running.board.powerCycle();
    await advance(30);
    assert.deepEqual([await value('light'), await writesOfPins()], [1, writes]);
  });

  if (running.lane.lua) return;
  if (!running.lane.espruino) {
    test('a subscriber that stops reading is offered one event at a time, and delays no one', async () => {
      const stalled = await tools.subscribe();
      // It would take megabytes to fill the system's buffers, so the board's end of the socket is made to look full.
      const far = [...running.board.clients].find(({ remotePort }) => remotePort === stalled.socket.localPort);
      Object.defineProperty(far, 'writableNeedDrain', { value: true, configurable: true });
      const lively = await tools.subscribe();
      for (let step = 1; step <= 50; step++) await call('PUT /gpio/fan', { value: step / 50 });
      await until(() => lively.events('pin').at(-1).value === 1);

      delete far.writableNeedDrain;
      far.emit('drain');
      await until(() => stalled.events('pin').at(-1).value === 1);
      assert.ok(stalled.events('pin').length <= 5 + 2 && lively.events('pin').length > 20);
    });
    return;
  }
  test('a subscriber that stops reading costs bounded memory, and delays no one', async () => {
    const { engine } = running.board;
    const stalled = new Client(await engine.connect());
    stalled.socket.pause();
    await tools.subscribe(stalled);
    const lively = await tools.subscribe();
    const churn = async () => {
      const client = await Client.open(running.board);
      for (let count = 0; count < 150; count++)
        await client.send('POST /gpio/door/toggle HTTP/1.1\r\nHost: 1.1.1.1\r\n\r\n').response();
      client.close();
      return engine.evaluate('process.memory().usage');
    };
    const first = await churn();
    const growth = Math.max(await churn(), await churn()) - first;
    assert.ok(growth < 100, `${growth} variables`);
    await call('PUT /gpio/fan', { value: 0.75 });
    await until(() => lively.events('pin').at(-1).value === 0.75);

    await advance(11);
    stalled.socket.resume();
    await stalled.untilClosed();
    assert.ok(stalled.events('pin').length < lively.events('pin').length);
  });
}

// So slow that only the simulator's clock gets past it.
const closed = { ...GARAGE.pins.closed, debounce: 60_000 };
const config = { ...GARAGE, pins: { ...GARAGE.pins, closed, door: { ...GARAGE.pins.door, autoOff: undefined } } };
describe('the pins of examples/garage', () => onEach([MODEL, REAL, LUA_53], undefined, suite, { config }));

for (const [lanes, analog] of [
  [[MODEL_8266, LUA_51], 17],
  [PICO_LANES, 26],
]) {
  const pins = {
    dimmer: { pin: 4, mode: 'pwm', inverted: true },
    level: { pin: analog, mode: 'analog', inverted: true },
    relay: { pin: 5, mode: 'output', inverted: true },
    bell: { pin: 12, mode: 'input', pull: 'up', inverted: true },
  };
  const suite = (running) => {
    const tools = device(running);
    const value = async (name) => (await tools.call(`GET /gpio/${name}`)).data.value;
    const hundredths = (level) => Math.round(level * 100);

    test('inverted PWM, analog, output and input are all turned around', async () => {
      assert.deepEqual(new Set(tools.pins().trace), new Set([4, 5].map((pin) => ({ pin, level: 1 }))));
      await tools.advance(1);
      await tools.call('PUT /gpio/dimmer', { value: 0.25 });
      tools.pins().apply(analog, 0.25);
      tools.pins().apply(12, 0);
      await tools.advance(0.1);
      assert.deepEqual(
        [tools.pins().level(4), await value('level'), await value('bell')].map(hundredths),
        [75, 75, 100],
      );
      await tools.call('DELETE /gpio/dimmer');
      assert.equal(tools.pins().level(4), 1);
    });

    test(
      "a pulse may be longer than NodeMCU's longest timer",
      { skip: !running.lane.lua && 'it has no such limit' },
      async () => {
        await tools.call('POST /gpio/relay/pulse', { ms: 7_000_000 });
        await tools.advance(6900);
        assert.equal(tools.pins().level(5), 0);
        await tools.advance(101);
        assert.equal(tools.pins().level(5), 1);
      },
    );
  };
  describe('other chips', () => onEach(withQuick([], lanes), undefined, suite, { config: { pins, warnings: [] } }));
}
