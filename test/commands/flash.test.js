import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { SerialPort } from 'serialport';
import { loadBoard } from '../../scripts/boards.ts';
import { openMessage } from '../../scripts/flash/messages.ts';
import { boardPorts, onlyPort } from '../../scripts/flash/ports.ts';
import { followStart } from '../../scripts/flash/start-log.ts';
import { ownPath } from '../../scripts/paths.ts';
import { PROGRAM } from '../../sim/kaluma/index.ts';
import { LFS_IMAGE } from '../../sim/nodemcu/index.ts';
import { plugIn } from '../support/cable.js';
import { ask, get, until, utf8 } from '../support/client.js';
import { pinroute } from '../support/command.js';
import { assertRefused, blankBoard, skip, skipOn } from '../support/flashing.js';
import {
  extra,
  LUA_51,
  LUA_53,
  MODEL,
  MODEL_8266,
  MODEL_PICO,
  ONLY_IN_ALL,
  QUICK,
  REAL,
  REAL_OLD,
  SLOW,
  VM_51,
} from '../support/lanes.js';

const HELLO = ownPath('examples/hello.ts');

const credentials = (output) =>
  /Network +(\S+)\n +Password +(.+)\n +URL +http:\/\/192\.168\.4\.1\/\n/.exec(output).slice(1, 3);

for (const lane of [extra(MODEL_8266), REAL, VM_51, extra(MODEL_PICO)]) {
  test(`${lane.name}: flash, restart, join, toggle`, { skip: skipOn(lane) }, async (t) => {
    const { board, flash, toggle } = await blankBoard(t, lane);
    const { code, output } = await flash();
    assert.equal(code, 0, output);
    assert.match(output, /Writing \d+ bytes: \d\d%\n[^]*100%\nChecksum verified/);
    await board.engine.advance(1000);
    assert.equal(JSON.parse((await toggle()).body).value, 1);
    if (lane === VM_51) assert.ok(board.engine.flash.files.get(LFS_IMAGE).length > 10_000);

    await board.powerCycle();
    await board.engine.advance(1000);
    const { led } = loadBoard(lane.board).pins;
    const { ssid, password, authMode } = await until(() => board.hardware.radio.accessPoint);
    assert.deepEqual([ssid, password, authMode], [...credentials(output), 'wpa2']);
    const before = board.hardware.pins.level(led);
    assert.equal(JSON.parse((await toggle()).body).value, 1);
    assert.equal(board.hardware.pins.level(led), 1 - before);
  });
}

for (const lane of [MODEL, extra(REAL_OLD)]) {
  test(
    `${lane.name}: a cable pulled halfway leaves the old program, and flashing again works`,
    { skip: skipOn(lane) || (lane === MODEL && QUICK) },
    async (t) => {
      const { board, flash, preinstall, toggle } = await blankBoard(t, lane);
      const { name, password } = await preinstall();
      const pullHalfway = (cable, sent, bytes) => (sent.length > 5000 ? (cable.pull(), '') : bytes);
      assertRefused(await flash([HELLO], pullHalfway), /was lost\. Check the cable, and flash again/);
      await board.powerCycle();
      assert.equal((await toggle()).status, 200);

      assert.match((await flash([HELLO])).output, /does not use wifi\(\)/);
      assert.equal((await ask(board, get('/hello/you'))).body, '{"hello":"you"}');
      const files = await board.engine.evaluate('require("Storage").list().filter(name => name[0] != ".").sort()');
      assert.deepEqual(files, ['pinroute.1', 'pinroute.id.0', 'pinroute.second']);
      if (!lane.espruino) assert.deepEqual(credentials((await flash()).output), [name, password]);
    },
  );
}

describe('flash, for the other runtimes', { skip: skip || SLOW }, () => {
  const hello = (board) => ask(board, get('/hello/you'));

  test(
    'NodeMCU: a damaged byte is found, the old program stays, and a board in a boot loop is rescued',
    { skip: ONLY_IN_ALL },
    async (t) => {
      const { board, flash, preinstall } = await blankBoard(t, LUA_53);
      const { password } = await preinstall();
      // A text that comes only once may lie across two lines.
      const damage = (_cable, _sent, bytes) => bytes.replace('=function(', '=functiOn(');
      assertRefused(await flash([HELLO], damage), /checksum of pr\w+\.lua on the board is wrong/);
      await board.powerCycle();
      assert.equal((await ask(board, get('/gpio'))).status, 200);

      const [module] = [...board.engine.flash.files.keys()].filter((name) => name.endsWith('_1.lua'));
      board.engine.flash.write(module, 'node.restart() error("looping")');
      await board.powerCycle();
      assert.equal((await flash([HELLO])).code, 0);
      assert.equal((await hello(board)).body, '{"hello":"you"}');
      const names = [...board.engine.flash.files.keys()].filter((name) => /^pr\w{8}_/.test(name));
      assert.equal(new Set(names.map((name) => name.slice(0, 10))).size, 1);
      assert.ok(board.engine.flash.files.get('pinroute.id.0').includes(password));
    },
  );

  test('NodeMCU: an ESP8266 that cannot be given an LFS image is left alone, and told why', async (t) => {
    const { board, flash } = await blankBoard(t, LUA_51);
    assertRefused(
      await flash([HELLO], undefined, { env: { ...process.env, LUAC_CROSS: '/none' } }),
      /fits only into LFS, and NodeMCU's luac\.cross was not found/,
    );
    assertRefused(await flash([HELLO, '--board', 'nodemcu-esp32']), /This is a nodemcu-esp8266, not a nodemcu-esp32/);
    assert.equal(board.engine.flash.files.size, 0);
  });

  test('Kaluma: a damaged block is sent again', async (t) => {
    const { board, flash } = await blankBoard(t, MODEL_PICO);
    let damaged = 0;
    const damage = (_cable, _sent, bytes) =>
      bytes.replace('no such route', (text) => (damaged++ ? text : 'no such rOute'));
    assert.equal((await flash([HELLO], damage)).code, 0);
    assert.deepEqual([damaged, board.engine.flash.files.get(PROGRAM).includes('no such route')], [2, true]);
  });
});

describe('flash', { skip }, () => {
  test('finds a damaged byte by the checksum, and starts the old program again', { skip: SLOW }, async (t) => {
    const { flash, preinstall, toggle } = await blankBoard(t, MODEL);
    await preinstall();
    let line = '';
    const damage = (_cable, _sent, bytes) => {
      line += bytes;
      if (!line.endsWith('\n')) return '';
      const whole = line.replace(
        /atob\("(.)(.*,768\))/,
        (_, first, rest) => `atob("${first === 'A' ? 'B' : 'A'}${rest}`,
      );
      line = '';
      return whole;
    };
    assertRefused(await flash([HELLO], damage), /checksum of pinroute\.1 on the board is wrong/);
    assert.equal((await toggle()).status, 200);
  });

  test('takes any text for a password, and reads it back the next time', { skip: SLOW }, async (t) => {
    const { board, flash } = await blankBoard(t, MODEL);
    const password = `");reset();\\ >> > '\${x}`;
    assert.equal(credentials((await flash(['--password', password])).output)[1], password);
    assert.equal(credentials((await flash()).output)[1], password);
    assert.equal((await until(() => board.hardware.radio.accessPoint)).password, password);
    assertRefused(await flash(['--password', 'short']), /8 to 62/);
  });

  test(
    '--wifi sets the network and tells how that went, and flashing again keeps it',
    { skip: ONLY_IN_ALL },
    async (t) => {
      const { board, flash } = await blankBoard(t, MODEL);
      board.hardware.radio.addRouter({ ssid: utf8('Café "1"'), password: 'correct:horse' });
      const wrong = await flash(['--wifi', 'Café "1":wrong horse']);
      assert.match(wrong.output, /not joined its network: wrong password for "Café[^]*http:\/\/192\.168\.4\.1\//);
      for (const args of [['--wifi', 'Café "1":correct:horse'], []]) {
        const { output } = await flash(args);
        assert.match(output, /Network +"Café[^]*URL +http:\/\/192\.168\.10\.42\//);
        assert.ok(output.includes(credentials(wrong.output)[1]) && !output.includes('horse'));
      }
      assertRefused(await flash([HELLO, '--wifi', 'Home']), /app that uses wifi\(\)/);
    },
  );

  test('leaves a board alone if it is of another kind, or if the app does not build', { skip: SLOW }, async (t) => {
    const { board, flash } = await blankBoard(t, MODEL_8266);
    assertRefused(await flash(['--board', 'esp32']), /This is an esp8266, not an esp32/);
    const unbuilt = await flash(['missing.ts']);
    assertRefused(unbuilt, /There is no file missing\.ts/);
    assert.match(
      unbuilt.output,
      /not expected to run .*nodemcu-esp8266.*\n.*port 88 with no password.*cannot be closed/,
    );
    assert.deepEqual(await board.engine.evaluate('require("Storage").list()'), []);
  });

  test('says so if stored files leave no room', { skip: SLOW }, async (t) => {
    const { board, flash } = await blankBoard(t, MODEL);
    await board.engine.evaluate('(s => s.write("data.1.0", "x", 0, s.getFree() - 5000))(require("Storage"))');
    assertRefused(await flash([HELLO]), /needs \d+ bytes beside the old one, and the board has 5000 free/);
  });

  test('reports an app that throws as it starts', { skip: SLOW }, async (t) => {
    const { flash } = await blankBoard(t, MODEL);
    const result = await flash([ownPath('test/apps/broken.ts'), '--password', 'not to be lost']);
    assertRefused(result, /threw while it was starting:\nUncaught .*"GET \/\*\/a"/);
    assert.match(result.output, /password, for when it runs, is not to be lost\n/);
  });

  test(
    'fails if the board is silent after its restart, and tells only the password',
    { skip: ONLY_IN_ALL },
    async (t) => {
      const { flash } = await blankBoard(t, MODEL);
      const hang = (_cable, _sent, bytes) => bytes.replace('load()', '0');
      const result = await flash([HELLO, '--password', 'not to be lost'], hang);
      assertRefused(result, /has not said that it is listening/);
      assert.match(result.output, /password, for when it runs, is not to be lost\n/);
      assert.doesNotMatch(result.output, /Done/);
    },
  );

  test('follows a board whose port goes away while it restarts, and has missed its log', { skip: SLOW }, async (t) => {
    const { board } = await blankBoard(t, MODEL);
    const device = join(tmpdir(), `pinroute-tty-${randomUUID()}`);
    const flashing = pinroute(['flash', '--device', device]);
    let cable = plugIn(board, (sent, bytes) => {
      if (!sent.endsWith('load()\n')) return bytes;
      cable.pull();
      rmSync(device);
      void board.powerCycle().then(() => symlinkSync((cable = plugIn(board)).path, device));
      return '';
    });
    symlinkSync(cable.path, device);
    t.after(() => (cable.pull(), rmSync(device, { force: true })));
    const { code, output } = await flashing;
    assert.equal(code, 0, output);
    const { ssid, password } = board.hardware.radio.accessPoint;
    assert.deepEqual(credentials(output), [ssid, password]);
  });

  test('says what to do about a port that is not there, or is none', { skip: SLOW }, async () => {
    assertRefused(
      await pinroute(['flash', '--device', '/dev/no-such-board']),
      /There is no \/dev\/no-such-board\. Plug/,
    );
    assertRefused(await pinroute(['flash', '--device', '/dev/null']), /could not be opened as a serial port/);
  });

  test('says what to do about a busy port', { skip: SLOW }, async (t) => {
    const cable = plugIn();
    const monitor = new SerialPort({ path: cable.path, baudRate: 115200 });
    t.after(() => monitor.close(cable.pull));
    await once(monitor, 'open');
    assertRefused(await pinroute(['flash', '--device', cable.path]), /in use by another program\. Close/);
  });

  test('says what to do about a board that is silent, or runs something else', { skip: SLOW }, async (t) => {
    const [silent, python] = [plugIn(), plugIn()];
    t.after(() => [silent, python].forEach(({ pull }) => pull()));
    python.master.on('data', (bytes) => python.send(bytes.replaceAll('\n', '\r\nSyntaxError: invalid syntax\r\n>>> ')));
    for (const result of await Promise.all([silent, python].map(({ path }) => pinroute(['flash', '--device', path])))) {
      assertRefused(result, /No Espruino answers on .*\nHold the BOOT button/);
    }
  });

  test('says what to do about a port without permission', { skip: SLOW }, async (t) => {
    const cable = plugIn();
    t.after(cable.pull);
    chmodSync(cable.path, 0);
    // Root may open anything, so its command runs as nobody.
    const nobody = { uid: 65534, gid: 65534, env: { ...process.env, TSX_DISABLE_CACHE: '1' } };
    // That user may not write to the tests' cache of builds, so the command runs without it.
    const user = { script: ownPath('scripts/pinroute.js'), ...(process.getuid() === 0 && nobody) };
    const help = await pinroute(['--help'], user).catch(() => ({}));
    if (help.code !== 0) return t.skip('no other user can run this checkout');
    assertRefused(await pinroute(['flash', '--device', cable.path], user), /no permission.*usermod -aG dialout/);
  });
});

describe("what flash makes of a start's log", () => {
  const LISTENING = 'pinroute: listening on port 81';
  const OFFERING = 'pinroute: access point pinroute-abcd at 10.0.0.1';
  /** Each line comes after its number of seconds, on a clock that does not wait. */
  function follow(lines, app = { serves: true, usesWifi: true }) {
    let log = '';
    const outputUntil = async (pattern, seconds) => {
      while (lines.length > 0 && !pattern.test(log)) {
        const [after, text] = lines[0];
        lines[0] = [after - seconds, text];
        if ((seconds -= after) < 0) break;
        log += `${lines.shift()[1]}\r\n`;
      }
      return log;
    };
    return followStart({ outputUntil }, app);
  }
  const atOnce = (...texts) => texts.map((text) => [0, text]);

  test('the name, the address and the port are those that it shows', async () => {
    assert.deepEqual(await follow(atOnce(LISTENING, 'pinroute: not joined: cannot find "Home"', OFFERING)), {
      port: 81,
      network: { name: 'pinroute-abcd', address: '10.0.0.1', isOwn: true },
      problem: 'cannot find "Home"',
    });
  });

  test('a Pico whose app joins by itself may be waiting for that', async () => {
    const waiting = atOnce('pinroute: waiting for the radio before listening on port 80');
    assert.deepEqual(await follow(waiting, { serves: true }), { awaitsRadio: true });
    await assert.rejects(follow(waiting), /has not said that it is listening/);
  });

  test('silence is a failure, unless the app has nothing to say', async () => {
    await assert.rejects(follow([]), /has not said that it is listening/);
    await assert.rejects(follow([], { serves: true }), /has not said that it is listening/);
    await assert.rejects(follow(atOnce(OFFERING)), /has not said that it is listening/);
    await assert.rejects(follow(atOnce(LISTENING)), /neither joined a network nor started its own/);
    await assert.rejects(follow(atOnce(LISTENING, 'pinroute: no access point: it is broken')), /says: it is broken/);
    assert.deepEqual(await follow([], {}), { port: undefined, network: undefined, problem: undefined });
  });

  test("a crash is reported, and a network's name is not taken for one, or for another line", async () => {
    await assert.rejects(follow(atOnce(LISTENING, "Guru Meditation Error: Core 0 panic'ed")), /Guru Meditation/);
    for (const name of ['"Uncaught PANIC"', `"${OFFERING} "`]) {
      const { network } = await follow(atOnce(LISTENING, `pinroute: joined ${name} at 10.0.0.7`));
      assert.deepEqual(network, { name, address: '10.0.0.7', isOwn: false });
      await assert.rejects(follow(atOnce(LISTENING, `pinroute: not joined: cannot find ${name}`)), /neither joined/);
    }
  });

  test('a board that restarts to switch Bluetooth off gets more time', async (t) => {
    t.mock.method(console, 'log', () => {});
    const app = { serves: true };
    assert.equal(
      (
        await follow(
          [
            [1, 'pinroute: switching Bluetooth off'],
            [60, LISTENING],
          ],
          app,
        )
      ).port,
      81,
    );
    await assert.rejects(follow([[60, LISTENING]], app), /has not said that it is listening/);
  });
});

test('the one port with an ESP board on it is chosen, and none or several are refused', () => {
  const ports = [{ path: '/dev/ttyS0' }, { path: 'COM3', vendorId: '10C4' }, { path: 'COM4', vendorId: '046d' }];
  assert.equal(onlyPort(boardPorts(ports)), 'COM3');
  assert.throws(() => onlyPort(boardPorts([])), /No board was found\. Plug it in/);
  assert.throws(
    () => onlyPort(boardPorts([...ports, { path: 'COM5', vendorId: '1a86' }])),
    /COM3, COM5\. Name one with --device/,
  );
  assert.match(openMessage('COM3', 'Opening COM3: Access denied'), /in use/);
});
