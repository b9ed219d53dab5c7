import assert from 'node:assert/strict';
import { beforeEach, describe, test } from 'node:test';
import { loadBoard } from '../../scripts/boards.ts';
import { Remote, urlOf } from '../../scripts/deploy/remote.ts';
import { programOf, update } from '../../scripts/deploy/update.ts';
import { checksum } from '../../scripts/flash/settings.ts';
import { ownPath } from '../../scripts/paths.ts';
import { Flash } from '../../sim/flash.ts';
import { buildOnce } from '../support/builds.js';
import { ask, Client, get, head, until, withBody } from '../support/client.js';
import { pinroute } from '../support/command.js';
import { HOME } from '../support/device.js';
import {
  boot,
  extra,
  LUA_53,
  MODEL,
  MODEL_8266,
  onEach,
  QUICK,
  REAL,
  REAL_OLD,
  SIZED_8266,
  VM_51,
} from '../support/lanes.js';
import { limitVariables } from '../../scripts/bench/peak.ts';
import { freePort } from '../support/servers.js';

const appFile = (name) => ownPath(`test/apps/update-${name}.ts`);

onEach([MODEL, REAL, extra(REAL_OLD), LUA_53, extra(VM_51)], 'test/apps/update-first.ts', (running) => {
  const { lane } = running;
  const builtFrom = (name) => buildOnce({ app: appFile(name), board: loadBoard(lane.board) });
  const remote = () => new Remote(urlOf(running.board.url), running.identity.password);
  const bearer = () => `Authorization: Bearer ${running.identity.password}`;
  const put = (query, bytes, ...fields) => ask(running.board, withBody('PUT', `/firmware?${query}`, bytes, ...fields));
  const pass = (seconds) => running.board.engine.advance(seconds * 1000).catch(() => undefined);
  /** Lets the board's time pass until it serves, and is not about to restart. */
  const settled = () =>
    until(async () => {
      await pass(1);
      const now = await remote()
        .describe()
        .catch(() => undefined);
      return now?.state !== 'restarting' && now;
    }, 'the board to serve');
  const serving = async () => (await settled(), (await ask(running.board, get('/'))).body);
  async function send(name) {
    const { id, files } = programOf(await builtFrom(name));
    for (const { name: part, bytes } of files) {
      await remote().send(
        'PUT',
        `/firmware?board=${lane.board}&crc=${checksum(bytes)}${part ? `&file=${part}` : ''}`,
        bytes,
        () => {},
      );
    }
    return id;
  }
  const install = async (name) => {
    const id = await send(name);
    assert.equal((await settled()).state, 'trial');
    await remote().keep(id);
  };
  const printed = (pattern) =>
    until(async () => (running.log.some((line) => pattern.test(line)) ? true : void (await pass(1))), `${pattern}`);
  beforeEach(() => void (running.log.length = 0));

  test('it takes nothing without the password, for another board, or damaged', async () => {
    const query = `board=${lane.board}&crc=${checksum('code')}`;
    const cookie = `Cookie: pinroute=${running.identity.token}`;
    const refusals = [
      [401, query],
      [401, query, cookie],
      [401, query, 'Authorization: Bearer wrong'],
      [409, 'board=pico-w&crc=1', bearer()],
      [400, `board=${lane.board}`, bearer()],
      [400, `board=${lane.board}&crc=1`, bearer()],
      [400, `${query}&file=init.lua`, bearer()],
      [400, `${query}&file=${(await settled()).program}1.lua`, bearer()],
    ];
    for (const [status, given, ...fields] of refusals)
      assert.equal((await put(given, 'code', ...fields)).status, status, given);
    assert.equal((await ask(running.board, get('/firmware'))).status, 401);
    const large = head(`PUT /firmware?${query} HTTP/1.1`, bearer(), 'Content-Length: 499999', 'Expect: 100-continue');
    if (lane === VM_51) assert.equal((await ask(running.board, large)).status, 507);

    const half = (await Client.open(running.board)).send(
      withBody('PUT', `/firmware?${query}`, 'code', bearer()).slice(0, -2),
    );
    if (!lane.lua || lane.board !== 'nodemcu-esp8266') await until(async () => (await settled()).state === 'receiving');
    half.close();
    await until(async () => (await settled()).state === 'running');
    await running.board.powerCycle();
    assert.equal(await serving(), 'first');
  });

  test('a program that is kept stays, and so do the files', async () => {
    await ask(running.board, withBody('PUT', '/note', 'kept'));
    await install('next');
    await pass(130);
    await running.board.powerCycle();
    assert.equal(await serving(), 'next');
    await install('first');
    assert.equal((await ask(running.board, get('/note'))).body, 'kept');
  });

  test('one that is not kept gives way, after its time or a power cut', async () => {
    await send('next');
    assert.equal(await serving(), 'next');
    assert.equal((await put(`board=${lane.board}&crc=${checksum('a')}`, 'a', bearer())).status, 409);
    await running.board.powerCycle();
    assert.equal(await serving(), 'first');

    await send('silent');
    await until(
      async () => (
        await pass(1),
        remote()
          .describe()
          .then(
            () => false,
            () => true,
          )
      ),
    );
    await until(
      async () => (
        await pass(30),
        remote()
          .describe()
          .catch(() => undefined)
      ),
    );
    assert.equal(await serving(), 'first');
  });

  test('one that throws gives way at once', async () => {
    await send('throws');
    await printed(/Uncaught .*it broke/);
    assert.equal(await serving(), 'first');
  });

  // An interpreter inside this process would hang the simulator too.
  if (lane === REAL || lane === VM_51) {
    test('one that hangs gives way to the watchdog', async (t) => {
      const { watchdog } = running.board.hardware;
      t.after(() => (watchdog.speed = 1));
      await send('hangs');
      watchdog.speed = lane.lua ? 30 : 20;
      void pass(10);
      await until(() => running.log.includes('the watchdog restarts the board'));
      assert.equal(await serving(), 'first');
    });
  }

  if (lane === MODEL || lane === LUA_53) {
    test('after a power cut at any write, the old program or the new one serves, with its settings and files', async (t) => {
      const states = [];
      const { save } = Flash.prototype;
      const spy = t.mock.method(Flash.prototype, 'save', function () {
        states.push(new Map(this.files));
        save.call(this);
      });
      await install('next');
      const flash = spy.mock.calls[0].this;
      spy.mock.restore();
      const isMarker = (state, index) =>
        [...state.keys()].filter((name) => name.startsWith('pinroute.')).join() !==
        [...(states[index - 1] ?? []).keys()].filter((name) => `${name}`.startsWith('pinroute.')).join();
      const cuts = states.filter((state, index) => !lane.lua || index % 25 === 0 || isMarker(state, index));
      const outcomes = new Set();
      for (const state of cuts) {
        await running.board.powerOff();
        flash.files.clear();
        for (const [name, bytes] of state) flash.files.set(name, bytes);
        await running.board.powerOn();
        outcomes.add(await serving());
        if ((await ask(running.board, get('/'))).body === 'first')
          assert.equal((await ask(running.board, get('/note'))).body, 'kept');
      }
      t.diagnostic(`${cuts.length} cuts`);
      assert.deepEqual([...outcomes], ['first', 'next']);
    });
  }

  test('a flash after an update replaces what the update has put there', async () => {
    if ((await serving()) !== 'next') await install('next');
    await running.rebuild();
    assert.equal(await serving(), 'first');
  });
});

test("the stock firmware updates itself within an ESP8266's variables", { skip: SIZED_8266.skip }, async (t) => {
  const running = await boot(SIZED_8266);
  t.after(() => running.board.stop());
  await limitVariables(running, loadBoard('esp8266').variables.total);
  const remote = new Remote(urlOf(running.board.url), running.identity.password);
  assert.equal(
    await update(
      remote,
      () => buildOnce({ app: appFile('next'), board: loadBoard('esp8266') }),
      () => {},
    ),
    'updated',
  );
});

describe('pinroute deploy', { skip: QUICK }, () => {
  test('updates several boards of several kinds, and reports on each', async (t) => {
    const password = 'p@ss word';
    const boards = await Promise.all(
      [MODEL, MODEL_8266, MODEL].map((lane, index) => boot(lane, undefined, index < 2 ? { password } : {})),
    );
    t.after(() => Promise.all(boards.map(({ board }) => board.stop())));
    const [joined, small, other] = boards.map(({ board }) => `127.0.0.1:${board.port}`);
    boards[0].board.hardware.radio.addRouter(HOME);
    await ask(boards[0].board, withBody('PUT', '/wifi', JSON.stringify(HOME)));
    await boards[0].board.engine.advance(8000);
    const absent = `127.0.0.1:${await freePort()}`;

    const { code, output } = await pinroute([
      'deploy',
      appFile('next'),
      joined,
      `${password}@${small}`,
      other,
      absent,
      '--password',
      password,
    ]);
    assert.equal(code, 1);
    assert.match(output, new RegExp(`${joined}: sending \\d+ bytes: 50%`));
    assert.ok(
      output.endsWith(
        `ok      ${joined}: updated\nok      ${small}: updated\nFAILED  ${other}: the password is wrong\nFAILED  ${absent}: no answer (ECONNREFUSED)\n`,
      ),
      output,
    );
    assert.equal((await ask(boards[1].board, get('/'))).body, 'next');

    const deploy = (...args) =>
      pinroute(['deploy', ...args, joined], { env: { ...process.env, PINROUTE_PASSWORD: password } });
    assert.match((await deploy(appFile('next'))).output, /ok .*runs this program already/);
    assert.match((await deploy(appFile('throws'))).output, /FAILED .*gone back to the old one/);
    assert.match((await deploy(ownPath('examples/hello.ts'))).output, /FAILED .*does not use updates\(\)/);
    assert.equal((await deploy()).code, 0);
    await until(() => boards[0].board.hardware.radio.station, 'the saved network');
    assert.match((await pinroute(['deploy', joined])).output, /^An update needs the password/);
  });
});
