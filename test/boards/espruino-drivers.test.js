// What the chips' own Espruino does, and its desktop build does not.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { loadBoard } from '../../scripts/boards.ts';
import { openRecord } from '../../scripts/flash/settings.ts';
import { buildOnce } from '../support/builds.js';
import { until } from '../support/client.js';
import { device, HOME } from '../support/device.js';
import { boot, MODEL, MODEL_C3, onEach, REAL, SIZED_32, SLOW } from '../support/lanes.js';

const booted = async (t, ...args) => {
  const running = await boot(...args);
  t.after(() => running.board.stop());
  return running;
};
const storage = ({ board }, call) => board.engine.evaluate(`require("Storage").${call}`);

describe("the ESP32s' Wi-Fi driver", () => {
  onEach([MODEL, MODEL_C3, SIZED_32], undefined, (running) => {
    const tools = device(running);
    const { radio, advance } = tools;
    const used = () => running.board.engine.evaluate('process.memory().usage');
    const outage = async (seconds) => {
      radio().switchRouter(tools.home, false);
      await advance(seconds);
      radio().visit();
      radio().switchRouter(tools.home, true);
      await advance(200);
      assert.equal((await tools.link()).state, 'joined');
    };
    tools.startFresh();

    test('it joins again and again, still scans, and its events leave nothing behind', async () => {
      await tools.join(HOME);
      await outage(20);
      const [before, attempts] = [await used(), radio().attempts];
      for (let round = 0; round < 3; round++) await outage(400);
      assert.ok(radio().attempts - attempts >= 15);
      // The interpreter's own count moves by a few, and each of these 30 events would add 4 or more.
      assert.ok((await used()) - before < 10, `${before} and ${await used()} variables`);
      assert.equal((await tools.call('GET /wifi/scan', '', tools.bearer())).data[0].ssid, 'Home');
    });

    test('a network that the user saved with Espruino itself is still there after joining', async () => {
      const saved = '{"mode":1,"ssid":"Own","password":"its own key"}';
      await storage(running, `write(".wificfg",${JSON.stringify(saved)})`);
      await tools.join(HOME);
      assert.deepEqual([radio().station.ssid, await storage(running, 'read(".wificfg")')], ['Home', saved]);
    });

    test('an access point that does not start is not announced, not left open, and tried again', async () => {
      radio().faults.startsNoAccessPoint = true;
      await running.board.powerCycle();
      await advance(1);
      assert.equal(radio().accessPoint, undefined);
      assert.match(running.log.join('\n'), /no access point: the radio did not start it/);
      assert.doesNotMatch(running.log.join('\n'), /pinroute: access point/);
      radio().faults.startsNoAccessPoint = false;
      await advance(20);
      assert.equal(radio().accessPoint.authMode, 'wpa2');
    });
  });

  test(
    'with the router away for a month, the board holds no more memory, and joins when it returns',
    { skip: SLOW },
    async (t) => {
      const running = await booted(t, MODEL, 'test/apps/radio-only.ts');
      const { engine, hardware } = running.board;
      const home = hardware.radio.addRouter(HOME);
      const write = (name, bytes) => storage(running, `write("${name}",${JSON.stringify(bytes)})`);
      await (await openRecord({ read: async () => '', write }, 'wifi')).save({ network: HOME });
      await running.board.powerCycle();
      await engine.advance(8000);
      hardware.radio.switchRouter(home, false);
      await engine.advance(31 * 86_400_000);
      assert.ok(hardware.radio.attempts > 20_000);
      assert.equal(await engine.evaluate('process.memory().usage'), 0);
      hardware.radio.switchRouter(home, true);
      await engine.advance(130_000);
      assert.equal(hardware.radio.station.ssid, 'Home');
    },
  );
});

describe('an app with pins and no wifi()', () => {
  onEach([MODEL, REAL], 'test/apps/pins-only.ts', (running) => {
    const tools = device(running);

    test("it closes Espruino's open access point, and asks for the password on one that the app opens", async () => {
      await running.board.powerCycle();
      assert.equal(tools.radio().accessPoint, undefined);
      assert.equal((await tools.call('POST /gpio/relay/toggle')).status, 200);
      await running.board.engine.evaluate('require("Wifi").startAP("Guests")');
      assert.equal((await tools.call('POST /gpio/relay/toggle')).status, 401);
      assert.equal((await tools.call('POST /gpio/relay/toggle', '', tools.bearer())).status, 200);
    });

    test('each input keeps its own resistor, though a watch pulls up', async () => {
      await running.board.powerCycle();
      await tools.advance(1);
      assert.deepEqual(
        [4, 16, 17].map((pin) => tools.pins().level(pin)),
        [0, 0, 1],
      );
      tools.pins().apply(4, 1);
      await tools.advance(1);
      assert.deepEqual(
        (await tools.call('GET /gpio')).data.map(({ value }) => value),
        [1, 0, 1, 0],
      );
    });
  });
});

for (const board of ['esp32', 'esp32c3', 'esp32s3', 'esp8266']) {
  test(`on ${board}, even a bare app leaves no access point open`, { skip: SLOW }, async (t) => {
    const running = await booted(t, { board }, 'examples/hello.ts');
    await running.board.powerCycle();
    assert.equal(running.board.hardware.radio.accessPoint, undefined);
  });
}

test('the esp32 bundle starts on a build of Espruino without telnet', async (t) => {
  const board = loadBoard('esp32');
  const builder = (options) => buildOnce({ ...options, board });
  const { log } = await booted(t, MODEL, 'examples/hello.ts', { board: { ...board, hasTelnet: false }, builder });
  assert.deepEqual(log, ['pinroute: listening on port 80']);
});

describe('Bluetooth', () => {
  /** Starts the board as one that has Bluetooth on, and waits until its program serves. */
  const startWithBluetooth = async ({ board, log }) => {
    board.engine.bluetooth.isSet = true;
    log.length = 0;
    await board.powerCycle();
    await until(() => log.some((line) => /listening/.test(line)));
  };

  test('it is switched off at the first start, which loses neither the program nor a file', async (t) => {
    const running = await booted(t, MODEL, 'examples/hello.ts');
    const files = await storage(running, 'list().sort()');
    await startWithBluetooth(running);
    await running.board.powerCycle();
    assert.deepEqual(running.log, [
      'pinroute: switching Bluetooth off',
      'pinroute: listening on port 80',
      'pinroute: listening on port 80',
    ]);
    assert.deepEqual([running.board.engine.bluetooth.isOn, await storage(running, 'list().sort()')], [false, files]);
  });

  test('a program that comes by deploy is still on trial after that restart', async (t) => {
    const running = await booted(t, MODEL, 'examples/hello.ts');
    const slot = await running.board.engine.evaluate('$slot');
    await storage(running, `write("pinroute.${1 - slot}",require("Storage").read("pinroute.${slot}"))`);
    await storage(running, 'write("pinroute.try","1")');
    await startWithBluetooth(running);
    assert.equal(running.board.engine.bluetooth.isOn, false);
    assert.deepEqual(await running.board.engine.evaluate('[$slot,global.$trial!==undefined]'), [1 - slot, true]);
  });

  test('a chip on which the switch does not take starts all the same, with no console there', async (t) => {
    const running = await booted(t, MODEL, 'examples/hello.ts');
    const { bluetooth } = running.board.engine;
    Object.defineProperty(bluetooth, 'isSet', { get: () => true, set() {} });
    await startWithBluetooth(running);
    assert.deepEqual([running.log.length, bluetooth.isOn, bluetooth.getsConsole], [2, true, false]);
  });

  test('an app that uses it gets it, without its console', async (t) => {
    const { board, log } = await booted(t, MODEL, 'test/apps/beacon.ts');
    await until(() => log.some((line) => /listening/.test(line)));
    assert.equal(log[0], 'pinroute: switching Bluetooth on');
    assert.deepEqual([board.engine.bluetooth.isOn, board.engine.bluetooth.getsConsole], [true, false]);
  });
});
