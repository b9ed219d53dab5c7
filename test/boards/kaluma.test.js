// The way round Kaluma's sockets and radio.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Client, get, head, until } from '../support/client.js';
import { device, HOME } from '../support/device.js';
import { onEach, PICO_LANES } from '../support/lanes.js';

onEach(PICO_LANES, undefined, (running) => {
  const tools = device(running);
  const open = async (t) => {
    const client = await Client.open(running.board);
    t.after(() => client.close());
    return client;
  };
  const led = () => tools.pins().level(32);
  tools.startFresh();

  test("one client's bytes never finish another's request", async (t) => {
    const order = head('POST /gpio/led/toggle HTTP/1.1');
    const subscriber = await tools.subscribe();
    const slow = (await open(t)).send(order.slice(0, -2));
    await tools.advance(0.05);
    subscriber.send('\r\n');
    await subscriber.untilClosed();
    await tools.advance(1);
    const newcomer = (await open(t)).send('\r\n');
    await slow.untilClosed();
    assert.equal(JSON.parse((await newcomer.send(get('/gpio/led')).response()).body).value, 0);
    assert.deepEqual([(await slow.response()).status, slow.received, led()], [503, '', 0]);
  });

  test('a newcomer is turned away while a request is coming in', async (t) => {
    const first = (await open(t)).send('POST /gpio/led/toggle HTTP/1.1\r\nHost: 1.1.1.1\r\nX: ');
    // It keeps sending, so that it counts as busy however slow this machine is.
    const dripping = setInterval(() => first.send('x'), 20);
    const { status, headers } = await (await open(t)).response().finally(() => clearInterval(dripping));
    assert.deepEqual([status, headers['retry-after']], [503, '1']);
    assert.deepEqual([(await first.send('\r\n\r\n').response()).status, led()], [200, 1]);
  });

  test('events go on while other clients come and go', async () => {
    const subscriber = await tools.subscribe();
    await tools.call('POST /gpio/led/toggle');
    await until(() => subscriber.events('pin').at(-1).value === 1);
  });

  test('the radio, which holds every timer up, waits for a pulse to end', async () => {
    await tools.call('POST /gpio/led/pulse', { ms: 60_000 });
    assert.equal((await tools.call('GET /wifi/scan')).status, 503);
    const before = tools.radio().attempts;
    await tools.join(HOME);
    assert.deepEqual([tools.radio().attempts, led()], [before, 1]);
    await tools.advance(60);
    assert.deepEqual([(await tools.link()).state, led()], ['joined', 0]);
  });
});
