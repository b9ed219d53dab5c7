// The faults of Kaluma's drivers, which its model has too. The model reports a corrupted memory as a crash.
import assert from 'node:assert/strict';
import { afterEach, beforeEach, test } from 'node:test';
import { KalumaBoard } from '../../scripts/flash/kaluma-board.ts';
import { PROGRAM } from '../../sim/kaluma/index.ts';
import { plugIn } from '../support/cable.js';
import { ask, Client, get, until, withBody } from '../support/client.js';
import { device, HOME } from '../support/device.js';
import { onEach, PICO_LANES, withQuick } from '../support/lanes.js';
import { freePort } from '../support/servers.js';

const needsPty = { skip: process.platform === 'win32' && 'Windows has no pty' };
const assertNoCrash = ({ log }) => assert.doesNotMatch(log.join('\n'), /^Uncaught/m);

/** Does what `flash` does, with the program that the board has. */
async function flashAgain({ board }) {
  const cable = plugIn(board);
  const pico = new KalumaBoard(cable.path);
  try {
    await pico.connect('pico-w');
    await pico.install({ code: board.engine.flash.files.get(PROGRAM) }, {}, () => undefined);
    await pico.restart();
    await pico.outputUntil(/listening on port \d+\r\n/, 30);
  } finally {
    await pico.close();
    cable.pull();
  }
}

onEach(withQuick([], PICO_LANES), undefined, (running) => {
  const tools = device(running);
  const { advance, call } = tools;
  const evaluate = (expression) => running.board.engine.evaluate(expression);
  const isServing = async () => (await call('GET /gpio/led', '', tools.bearer())).status === 200;
  /** The board closes first, which leaves the connection in TIME_WAIT. */
  const askOnce = async () => {
    const client = (await Client.open(running.board)).send(get('/gpio/led', 'Connection: close'));
    await client.untilClosed();
    assert.match(client.received, /^HTTP\/1\.1 200/);
  };
  const resetSubscriber = async () => {
    (await tools.subscribe()).socket.resetAndDestroy();
    await until(() => evaluate('$sim.openConnections() === 0'));
    await advance(1);
  };
  tools.startFresh();

  test("a closed peer's late FIN does not close the next client", async () => {
    for (let count = 0; count < 20; count++) await askOnce();
    assertNoCrash(running);
  });

  test('the port opens at once after a join, though connections linger', async () => {
    for (let count = 0; count < 5; count++) await askOnce();
    await tools.subscribe();
    await tools.join(HOME);
    assert.equal((await tools.link()).state, 'joined');
    assertNoCrash(running);
  });

  test('the log says "listening" only once the port is open', async () => {
    await running.board.powerCycle();
    await advance(1);
    assert.deepEqual(running.log.slice(0, 2), [
      'pinroute: waiting for the radio before listening on port 80',
      'pinroute: listening on port 80',
    ]);
    await tools.join(HOME);
    tools.radio().switchRouter(tools.home, false);
    running.log.length = 0;
    await running.board.powerCycle();
    await advance(3);
    assert.match(running.log.join('\n'), /not joined.*\npinroute: listening on port 80\npinroute: access point/);
  });

  test('a port that is not free is reported, and opened when it is', async () => {
    await evaluate(`(connect => __ieee80211dev.connect = network => {
      connect(network);
      __netdev.bind(global.squatter = __netdev.socket("AF_INET", "STREAM"), "0.0.0.0", 80);
    })(__ieee80211dev.connect)`);
    await tools.join(HOME);
    const aboutPort = () => running.log.filter((line) => line.includes('port 80'));
    assert.deepEqual(aboutPort(), ['pinroute: port 80 is not free; trying again']);
    await evaluate('__netdev.close(squatter)');
    await advance(1);
    assert.deepEqual([aboutPort().slice(1), await isServing()], [['pinroute: listening on port 80'], true]);
  });

  test('an access point that does not start is an error, and is not announced', async () => {
    // Each of these leaves a DHCP server behind.
    for (let count = 0; count < 3; count++) {
      running.log.length = 0;
      await running.board.engine.restart('load');
      await advance(1);
    }
    assert.equal(tools.radio().accessPoint, undefined);
    assert.match(running.log.join('\n'), /the access point did not start/);
    assert.doesNotMatch(running.log.join('\n'), /pinroute: (access point \S+ at|listening)/);
  });

  test('flashing again and again leaves the access point and the port working', needsPty, async () => {
    for (let count = 0; count < 3; count++) {
      await askOnce();
      await resetSubscriber();
      await tools.subscribe();
      await flashAgain(running);
      await advance(1);
      assert.deepEqual([tools.radio().accessPoint?.ssid, await isServing()], [running.identity.name, true]);
    }
    assertNoCrash(running);
  });

  test('a soft reset with a client connected leaves nothing that the next program trips over', async () => {
    await tools.join(HOME);
    await tools.subscribe();
    await running.board.engine.restart('load');
    await advance(3);
    assert.ok(await isServing());
    assertNoCrash(running);
  });

  test('subscribers that reset their connections corrupt nothing, and use up no descriptors', async () => {
    for (let count = 0; count < 20; count++) await resetSubscriber();
    await advance(6);
    assert.ok(await isServing());
    assertNoCrash(running);
  });

  test('a reset connection gives its descriptor back when the next one ends', async () => {
    await resetSubscriber();
    await askOnce();
    await advance(1);
    assert.equal(await evaluate('$sim.descriptorsInUse()'), 1);
    assertNoCrash(running);
  });

  test('a reset connection does not disturb a join', async () => {
    await resetSubscriber();
    const order = await Client.open(running.board);
    await order.send(withBody('PUT', '/wifi', JSON.stringify(HOME))).response();
    order.socket.resetAndDestroy();
    await until(() => evaluate('$sim.openConnections() === 0'));
    await advance(8);
    assert.equal((await tools.link()).state, 'joined');
    assertNoCrash(running);
  });

  test('a subscriber that goes out of range is closed before lwIP gives up on it', async () => {
    const subscriber = await tools.subscribe();
    await evaluate('$sim.losePeers()');
    await advance(6);
    // The model's clock jumps, since the test would be slow to tick through all that time.
    for (const minutes of [6, 20]) {
      await evaluate(`delay(${minutes} * 60000)`);
      await advance(1);
    }
    await subscriber.untilClosed();
    assert.ok(await isServing());
    assertNoCrash(running);
  });

  test('the access point serves at once, though a client was left behind on the lost network', async () => {
    await tools.join(HOME);
    await tools.subscribe();
    await evaluate('$sim.losePeers()');
    tools.radio().switchRouter(tools.home, false);
    await advance(10);
    assert.deepEqual([(await tools.link()).state, await isServing()], ['ap', true]);
    assertNoCrash(running);
  });

  test('a pulse that is ordered during a scan starts after it, when it can end on time', async (t) => {
    await tools.join(HOME);
    await evaluate('$sim.keepNextRequestForScan()');
    const order = await Client.open(running.board);
    t.after(() => order.close());
    order.send(withBody('POST', '/gpio/led/pulse', '{"ms":60000}', tools.bearer()));
    await until(() => evaluate('$sim.isRequestKept()'));
    assert.equal((await call('GET /wifi/scan', '', tools.bearer())).status, 200);
    assert.deepEqual([(await order.response()).status, tools.pins().level(32)], [200, 1]);
    assert.equal(await evaluate('$sim.wasLedLitInScan'), false);
  });

  test('the LED is lit again after the radio has been reset', async () => {
    await call('PUT /gpio/led', { value: 1 });
    await tools.join(HOME);
    assert.equal(tools.pins().level(32), 1);
  });
});

onEach(withQuick([], PICO_LANES), 'test/apps/kaluma.ts', (running) => {
  const body = async (path) => (await ask(running.board, get(path))).body;
  const level = (pin) => running.board.hardware.pins.level(pin);
  const { call, bearer, advance } = device(running);
  beforeEach(async () => {
    await running.board.powerCycle();
    running.log.length = 0;
  });
  afterEach(() => assert.doesNotMatch(running.log.join('\n'), /^Uncaught crash/m));

  test('a timeout may be cancelled from its own callback', async () => {
    assert.deepEqual([await body('/cancel'), await body('/')], ['cancelled', 'here']);
  });

  test('after a call that blocks, a timeout is not early', async () => {
    const client = (await Client.open(running.board)).send(get('/block'));
    await until(async () => client.received !== '' || (await advance(0.5)));
    const { waited } = JSON.parse((await client.response()).body);
    client.close();
    assert.ok(waited >= 100, `${waited}`);
  });

  test('the ticks that a block has held up do not time a new client out', async () => {
    await running.board.engine.evaluate('delay(60000)');
    const client = await Client.open(running.board);
    await until(() => running.board.engine.evaluate('$sim.openConnections() === 1'));
    await advance(15);
    assert.equal((await client.send(get('/')).response()).body, 'here');
    client.close();
  });

  test('the two pins of a PWM slice keep their own duties', async () => {
    const set = (name, value) => call(`PUT /gpio/${name}`, { value }, bearer());
    await set('even', 0.25);
    await set('odd', 0.5);
    assert.deepEqual([level(2), level(3)], [0.25, 0.5]);
    await set('even', 1);
    assert.deepEqual([level(2), level(3)], [1, 0.5]);
  });

  test('a pin whose PWM channel is taken is refused, and the other keeps its duty', async () => {
    await call('PUT /gpio/even', { value: 0.25 }, bearer());
    assert.equal((await call('GET /twin')).status, 500);
    assert.match(running.log.join('\n'), /GPIO 18 shares its PWM channel with GPIO 2/);
    assert.deepEqual([level(2), level(18)], [0.25, 0]);
  });

  test('a refused call is reported, and corrupts nothing', async () => {
    assert.match(await body(`/call/${await freePort()}`), /cannot connect to/);
    assert.equal(await body('/'), 'here');
  });

  test('flash erases nothing while a watchdog runs that would cut it short', needsPty, async () => {
    await call('POST /watchdog');
    await advance(3);
    const program = running.board.engine.flash.files.get(PROGRAM);
    await assert.rejects(flashAgain(running), /watchdog[^]*GPIO 22/);
    assert.deepEqual([running.board.engine.flash.files.get(PROGRAM) === program, await body('/')], [true, 'here']);
  });
});
