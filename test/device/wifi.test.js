import assert from 'node:assert/strict';
import { afterEach, describe, test } from 'node:test';
import { loadBoard } from '../../scripts/boards.ts';
import { hasEsp32Drivers } from '../../sim/board-model.ts';
import { until, utf8 } from '../support/client.js';
import { device, filesOf, HOME } from '../support/device.js';
import {
  extra,
  LUA_LANES,
  MODEL,
  MODEL_8266,
  MODEL_C3,
  MODEL_PICO,
  onEach,
  PICO_LANES,
  REAL,
  REAL_C3,
  REAL_OLD,
  withQuick,
} from '../support/lanes.js';

const pick = ({ state, ssid, ip, error }) => JSON.parse(JSON.stringify({ state, ssid, ip, error }));
const AT_HOME = { state: 'joined', ssid: 'Home', ip: '192.168.10.42' };
const FULL_LENGTH = { ssid: 'é'.repeat(16), password: '09afAF'.padEnd(64, 'c') };
const ALONE = { state: 'ap', ip: '192.168.4.1' };

describe('Wi-Fi', () => {
  const lanes = [MODEL, MODEL_8266, MODEL_C3, REAL, extra(REAL_OLD), ...LUA_LANES, ...PICO_LANES];
  onEach(withQuick([MODEL, MODEL_PICO], lanes), undefined, (running) => {
    const tools = device(running);
    const { radio, pins, advance, call, join, bearer } = tools;
    const link = async () => pick(await tools.link());
    const facts = loadBoard(running.lane.board);
    const isExclusive = facts.radio === 'esp32c3';
    const isPico = facts.runtime === 'kaluma';
    const cutsShort = facts.runtime === 'espruino';
    const powerCycle = async (seconds) => {
      await running.board.powerCycle();
      await advance(seconds);
    };
    tools.startFresh();
    afterEach(() => assert.doesNotMatch(running.log.join('\n'), /Uncaught/));

    test('it joins, shows its address and name while the access point lasts, and joins again after a power cut', async () => {
      assert.deepEqual(await link(), ALONE);
      let events = await tools.subscribe();
      const { status, data } = await join(HOME);
      assert.deepEqual(
        [status, data.state, data.hostname],
        [202, 'joining', facts.runtime === 'espruino' ? `${running.identity.name}.local` : undefined],
      );
      // A Pico's radio drops every connection along with its access point.
      if (isPico) events = await tools.subscribe();
      await until(() => events.events('wifi').at(-1).state === 'joined');
      assert.deepEqual(pick(events.events('wifi').at(-1)), AT_HOME);
      // With a name, Espruino's driver for the ESP32s would start its mDNS, and hang in the next attempt.
      assert.equal(radio().hostname, isPico ? undefined : hasEsp32Drivers(facts) ? '' : running.identity.name);
      assert.equal(radio().accessPoint === undefined, isExclusive);
      await advance(60);
      assert.equal(radio().accessPoint, undefined);
      assert.ok(![events.received, ...running.log].join().includes(HOME.password));

      await powerCycle(5);
      assert.deepEqual([await link(), radio().accessPoint], [AT_HOME, undefined]);
    });

    test('a wrong password and a missing network are told apart, and neither is saved', async () => {
      await join({ ...HOME, password: 'wrong horse' });
      assert.deepEqual(await link(), { ...ALONE, error: 'wrong password for "Home"' });
      await join({ ...HOME, ssid: 'Hoem' });
      assert.deepEqual(await link(), { ...ALONE, error: 'cannot find "Hoem"' });
      assert.ok(radio().accessPoint);
      await powerCycle(2);
      assert.deepEqual(await link(), ALONE);
    });

    test('a failed attempt goes back to the old network, and says why there', async () => {
      await join(HOME);
      await join({ ssid: 'Elsewhere' });
      assert.deepEqual(await link(), { ...AT_HOME, error: 'cannot find "Elsewhere"' });
      await powerCycle(5);
      assert.deepEqual(await link(), AT_HOME);
    });

    test('the last of two quick orders counts, and the first one cannot get it saved', async () => {
      await call('PUT /wifi', HOME);
      await advance(2.1);
      await join({ ssid: 'Elsewhere' });
      assert.equal((await tools.link()).error, 'cannot find "Elsewhere"');
      await powerCycle(5);
      assert.notEqual((await link()).ssid, 'Elsewhere');
    });

    test('with the router late after a power cut, it offers its own network, backs off, and joins unaided', async () => {
      await join(HOME);
      radio().switchRouter(tools.home, false);
      await powerCycle(8);
      assert.ok(radio().accessPoint);
      const before = radio().attempts;
      await advance(300);
      assert.ok(
        radio().attempts - before >= 3 && radio().attempts - before <= 5,
        `${radio().attempts - before} attempts`,
      );
      radio().switchRouter(tools.home, true);
      await advance(130);
      assert.deepEqual(await link(), AT_HOME);
    });

    test('it leaves the radio alone while somebody uses the portal, and tries again once they have gone', async () => {
      await join(HOME);
      radio().switchRouter(tools.home, false);
      await powerCycle(8);
      radio().switchRouter(tools.home, true);
      const before = radio().attempts;
      for (let minute = 0; minute < 3; minute++) {
        assert.equal((await call('GET /wifi')).data.state, 'ap');
        await advance(60);
      }
      assert.equal(radio().attempts, before);
      await advance(200);
      assert.deepEqual(await link(), AT_HOME);
    });

    test('losing the network moves no output and restarts nothing', async () => {
      await join(HOME);
      await call('PUT /gpio/led', { value: 1 }, bearer());
      pins().trace.length = 0;
      radio().switchRouter(tools.home, false);
      await advance(10);
      assert.ok(radio().accessPoint);
      radio().switchRouter(tools.home, true);
      await advance(30);
      assert.deepEqual([await link(), pins().trace], [AT_HOME, []]);
      assert.doesNotMatch(running.log.join(), /listening/);
    });

    test(
      'it joins again though the driver has not told of the loss',
      { skip: facts.runtime !== 'espruino' },
      async () => {
        await join(HOME);
        await advance(200);
        radio().station = undefined;
        await advance(70);
        assert.deepEqual([await link(), radio().station?.ssid], [AT_HOME, 'Home']);
      },
    );

    test('a driver that never calls back meets our own deadline', async () => {
      radio().faults.silent = true;
      await join(HOME);
      // A Pico has no sockets while it is on no network.
      if (!isPico) assert.equal((await link()).state, 'joining');
      await advance(25);
      assert.deepEqual(await link(), { ...ALONE, error: 'no answer from "Home"' });
      assert.ok(radio().accessPoint);

      let scanned;
      void call('GET /wifi/scan').then((response) => (scanned = response));
      await until(async () => scanned ?? (await advance(1)));
      assert.equal(scanned.status, 503);
    });

    test('awkward names and passwords arrive byte for byte, as JSON or as a form, and survive a power cut', async () => {
      const networks = [
        { ssid: ' Café "<b>" \\ 100%+ 😀 ', password: ' pä"ss\\u0041 &+%20 ' },
        { ssid: 'null', password: '");reset();//' },
        { ssid: 'x'.repeat(31), password: 'y'.repeat(63) },
        ...(cutsShort ? [] : [FULL_LENGTH]),
      ];
      for (const [index, network] of networks.entries()) {
        radio().addRouter({ ssid: utf8(network.ssid), password: utf8(network.password) });
        await join(index === 0 ? `${new URLSearchParams(network)}` : network);
        await powerCycle(5);
        assert.deepEqual(await link(), { state: 'joined', ssid: network.ssid, ip: `192.168.${11 + index}.42` });
      }
    });

    test('a scan lists each visible name once, strongest first; hidden and open networks can be joined', async () => {
      radio().addRouter({ ...HOME, rssi: -40 });
      radio().addRouter({ ssid: utf8('Café <i>'), rssi: -70 });
      radio().addRouter({ ...HOME, ssid: 'Secret', hidden: true });
      // This radio lists what it saw before its access point came up.
      if (isExclusive) await powerCycle(1);
      for (const { data } of await Promise.all([call('GET /wifi/scan'), call('GET /wifi/scan')])) {
        assert.deepEqual(data, [
          { ssid: 'Home', rssi: -40, open: false },
          { ssid: 'Café <i>', rssi: -70, open: true },
        ]);
      }
      assert.ok(radio().accessPoint);
      for (const network of [{ ssid: 'Café <i>' }, { ...HOME, ssid: 'Secret' }]) {
        await join(network);
        assert.deepEqual([(await link()).state, radio().station.ssid], ['joined', utf8(network.ssid)]);
      }
    });

    test('what the radio would cut short or cannot use is refused, with the reason', async () => {
      const before = radio().attempts;
      const refusals = [
        ...(cutsShort
          ? [
              [{ ssid: FULL_LENGTH.ssid }, /ssid has 32 bytes, and the radio takes 31/],
              [{ ...HOME, password: FULL_LENGTH.password }, /password has 64 bytes, .* 8 to 63, or none/],
            ]
          : [
              [{ ssid: `${FULL_LENGTH.ssid}x` }, /ssid has 33 bytes, and the radio takes 32/],
              [{ ...HOME, password: 'g'.padStart(64, 'f') }, /password has 64 bytes, .* 64 hexadecimal digits/],
            ]),
        [{ ...HOME, password: 'f'.repeat(65) }, /password has 65 bytes/],
        [{ ...HOME, password: 'short' }, /8 to 63/],
        [{ ssid: 'a\0b' }, /NUL/],
        [{ ssid: 5 }, /as text/],
        [{ password: HOME.password }, /as text/],
        [{ ...HOME, pasword: 'x' }, /send \{"ssid"/],
        [{ ...HOME, ip: '192.168.1.5' }, /ip, gateway and netmask/],
        [{ ...HOME, ip: '192.168.1.010', gateway: '192.168.1.1', netmask: '255.255.255.0' }, /like 192/],
        [{ ...HOME, ip: '192.168.1.256', gateway: '192.168.1.1', netmask: '255.255.255.0' }, /like 192/],
      ];
      for (const [body, message] of refusals) {
        const { status, data } = await call('PUT /wifi', body);
        assert.deepEqual([status, message.test(data.error)], [400, true], data.error);
      }
      await advance(3);
      assert.equal(radio().attempts, before);
    });

    test('a fixed address is used, and a radio that ignores it is reported', async () => {
      await join({ ...HOME, ip: '192.168.10.7', gateway: '192.168.10.1', netmask: '255.255.255.0' });
      await powerCycle(5);
      // Kaluma cannot set one, and nor can Espruino on an ESP32.
      if (!isPico && !hasEsp32Drivers(facts)) {
        assert.deepEqual(await link(), { ...AT_HOME, ip: '192.168.10.7' });
        radio().faults.ignoresFixedAddress = true;
      }
      await powerCycle(5);
      assert.deepEqual(await link(), { ...AT_HOME, error: 'the radio did not take the fixed address' });
    });

    test('a long press of the boot button forgets the network, and a short one does not', async () => {
      const press = async (seconds) => {
        pins().apply(facts.pins.button, 0);
        await advance(seconds);
        pins().apply(facts.pins.button, undefined);
        await advance(8);
      };
      await join(HOME);
      await press(0.5);
      assert.deepEqual(await link(), AT_HOME);
      await press(6);
      assert.deepEqual([await link(), radio().station], [ALONE, undefined]);
      assert.ok(radio().accessPoint);
    });

    test('DELETE forgets it too, and leaves the password in no file', async () => {
      await join(HOME);
      assert.equal((await call('DELETE /wifi', '', bearer())).status, 200);
      const records = await filesOf(running.board).read(/pinroute[.]wifi/);
      assert.deepEqual([records.length, records.join().includes('horse')], [2, false]);
      await powerCycle(5);
      assert.deepEqual(await link(), ALONE);
    });
  });
});

describe('a radio that cannot do both at once', () => {
  onEach([MODEL_C3, REAL_C3], undefined, (running) => {
    const tools = device(running);
    tools.startFresh();

    test('it says so, drops its access point to try, and brings it back with the result', async () => {
      assert.equal((await tools.link()).exclusive, true);
      tools.radio().faults.silent = true;
      await tools.join(HOME);
      assert.equal(tools.radio().accessPoint, undefined);
      tools.radio().faults.silent = false;
      await tools.advance(20);
      assert.ok(tools.radio().accessPoint);
      assert.equal((await tools.call('GET /wifi')).data.error, 'no answer from "Home"');
    });
  });
});
