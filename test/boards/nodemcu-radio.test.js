// What NodeMCU's two Wi-Fi drivers do that the others do not.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { device, HOME } from '../support/device.js';
import { boot, LUA_51, LUA_53, onEach, SLOW, withQuick } from '../support/lanes.js';

const FIXED = { ...HOME, ip: '192.168.10.7', gateway: '192.168.10.1', netmask: '255.255.255.0' };

onEach(withQuick([], [LUA_53]), undefined, (running) => {
  const tools = device(running);
  const restarts = () => running.log.filter((line) => /^abort|^NodeMCU/.test(line));
  tools.startFresh();

  test('a fixed address outlasts losses of the network, without a restart', async () => {
    await tools.join(FIXED);
    for (let loss = 0; loss < 2; loss++) {
      tools.radio().switchRouter(tools.home, false);
      tools.radio().switchRouter(tools.home, true);
      await tools.advance(30);
      assert.deepEqual([restarts(), tools.radio().station], [[], { ssid: HOME.ssid, ip: FIXED.ip }]);
    }
  });

  test('a second fixed address is reported as not taken, and counts from the next start', async () => {
    await tools.join(FIXED);
    await tools.join({ ...FIXED, ip: '192.168.10.8' });
    const { ip, error } = await tools.link();
    assert.deepEqual([restarts(), ip, error], [[], FIXED.ip, 'the radio did not take the fixed address']);
    await running.board.powerCycle();
    await tools.advance(8);
    assert.equal((await tools.link()).ip, '192.168.10.8');
  });

  test('a scan with no network in range gives an empty list', async () => {
    tools.radio().routers.length = 0;
    const { status, data } = await tools.call('GET /wifi/scan');
    assert.deepEqual([status, data], [200, []]);
  });
});

test(
  "an app without wifi() closes an ESP8266's open access point, and stays on its saved network",
  { skip: SLOW },
  async (t) => {
    const { board } = await boot(LUA_51, 'examples/hello.ts');
    t.after(() => board.stop());
    const { radio } = board.hardware;
    radio.addRouter(HOME);
    board.engine.flash.write('saved network', `${HOME.ssid}\n${HOME.password}`);
    const onAirAfter = async (how) => {
      await board.engine.restart(how);
      await board.engine.advance(5000);
      return [radio.accessPoint?.authMode, radio.station?.ssid];
    };
    assert.deepEqual(await onAirAfter('reset'), ['open', HOME.ssid], 'with no program');
    assert.deepEqual(await onAirAfter('load'), [undefined, HOME.ssid]);
  },
);
