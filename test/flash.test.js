import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { SerialPort } from 'serialport';
import { loadBoard } from '../scripts/boards.ts';
import { openMessage } from '../scripts/flash/messages.ts';
import { boardPorts, onlyPort } from '../scripts/flash/ports.ts';
import { ownPath } from '../scripts/paths.ts';
import { engineFor } from '../scripts/simulate.ts';
import { VirtualBoard } from '../sim/board.ts';
import { canIsolate } from '../sim/real/locate.ts';
import { plugIn } from './support/cable.js';
import { ask, get, head, until, utf8 } from './support/client.js';
import { pinroute } from './support/command.js';
import { MODEL, MODEL_8266, REAL, REAL_OLD } from './support/lanes.js';

const skip = process.platform === 'win32' && 'Windows has no pty';
// A flashed board takes ports 80 and 53.
const skipOn = (lane) => skip || lane.skip || (lane.espruino && !canIsolate() && 'it needs unshare and ip');
const HELLO = ownPath('examples/hello.ts');

/** A board with Espruino and nothing else on it. Each flash has a cable of its own. */
async function blankBoard(t, lane) {
  const board = await VirtualBoard.start({ model: loadBoard(lane.board), engine: engineFor(lane.espruino) });
  t.after(() => board.stop());
  const always = lane.espruino ? ['--board', lane.board] : [];
  const flash = async (args = [], tamper) => {
    // The command starts first. Otherwise it would inherit the pty's far end, and no cable could be pulled.
    const device = join(tmpdir(), `pinroute-tty-${randomUUID()}`);
    const result = pinroute(['flash', '--device', device, ...always, ...args]);
    const cable = plugIn(board, tamper && ((...seen) => tamper(cable, ...seen)));
    symlinkSync(cable.path, device);
    return result.finally(() => (cable.pull(), rmSync(device)));
  };
  return { board, flash, toggle: () => ask(board, head('POST /gpio/2/toggle HTTP/1.1')) };
}

function assertRefused({ code, output }, message) {
  assert.equal(code, 1, output);
  assert.match(output, message);
  assert.doesNotMatch(output, /^\s+at /m, 'a stack trace');
}

const credentials = (output) =>
  /Network +(\S+)\n +Password +(.+)\n +URL +http:\/\/192\.168\.4\.1\/\n/.exec(output).slice(1, 3);

for (const lane of [MODEL, MODEL_8266, REAL, REAL_OLD]) {
  test(`${lane.name}: flash, restart, join, toggle`, { skip: skipOn(lane) }, async (t) => {
    const { board, flash, toggle } = await blankBoard(t, lane);
    const { code, output } = await flash();
    assert.equal(code, 0, output);
    assert.match(output, /Writing \d+ bytes: \d\d%\n[^]*100%\nChecksum verified/);
    assert.equal(JSON.parse((await toggle()).body).value, 1);

    await board.powerCycle();
    const { ssid, password, authMode } = await until(() => board.hardware.radio.accessPoint);
    assert.deepEqual([ssid, password, authMode], [...credentials(output), 'wpa2']);
    const before = board.hardware.pins.level(2);
    assert.equal(JSON.parse((await toggle()).body).value, 1);
    assert.equal(board.hardware.pins.level(2), 1 - before);
  });
}

for (const lane of [MODEL, REAL]) {
  test(
    `${lane.name}: a cable pulled halfway leaves the old program, and flashing again works`,
    { skip: skipOn(lane) },
    async (t) => {
      const { board, flash, toggle } = await blankBoard(t, lane);
      const first = await flash();
      const pullHalfway = (cable, sent, bytes) => (sent.length > 9000 ? (cable.pull(), '') : bytes);
      assertRefused(await flash([HELLO], pullHalfway), /was lost\. Check the cable, and flash again/);
      await board.powerCycle();
      assert.equal((await toggle()).status, 200);

      assert.match((await flash([HELLO])).output, /does not use wifi\(\)/);
      assert.equal((await ask(board, get('/hello/you'))).body, '{"hello":"you"}');
      const files = await board.engine.evaluate('require("Storage").list().filter(name => name[0] != ".").sort()');
      assert.deepEqual(files, ['pinroute.1', 'pinroute.id.0']);
      if (!lane.espruino) assert.deepEqual(credentials((await flash()).output), credentials(first.output));
    },
  );
}

describe('flash', { skip }, () => {
  test('finds a damaged byte by the checksum, and starts the old program again', async (t) => {
    const { flash, toggle } = await blankBoard(t, MODEL);
    await flash();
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

  test('takes any text for a password, and reads it back the next time', async (t) => {
    const { board, flash } = await blankBoard(t, MODEL);
    const password = `");reset();\\ >> > '\${x}`;
    assert.equal(credentials((await flash(['--password', password])).output)[1], password);
    assert.equal(credentials((await flash()).output)[1], password);
    assert.equal((await until(() => board.hardware.radio.accessPoint)).password, password);
    assertRefused(await flash(['--password', 'short']), /8 to 62/);
  });

  test('--wifi sets the network and tells how that went, and flashing again keeps it', async (t) => {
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
  });

  test('leaves a board alone if it is of another kind, or if the app does not build', async (t) => {
    const { board, flash } = await blankBoard(t, MODEL_8266);
    assertRefused(await flash(['--board', 'esp32']), /This is an esp8266, not an esp32/);
    assertRefused(await flash(['missing.ts']), /There is no file missing\.ts/);
    assert.deepEqual(await board.engine.evaluate('require("Storage").list()'), []);
  });

  test('says so if stored files leave no room', async (t) => {
    const { board, flash } = await blankBoard(t, MODEL);
    await board.engine.evaluate('(s => s.write("data.1.0", "x", 0, s.getFree() - 5000))(require("Storage"))');
    assertRefused(await flash([HELLO]), /needs \d+ bytes beside the old one, and the board has 5000 free/);
  });

  test('reports an app that throws as it starts', async (t) => {
    const { flash } = await blankBoard(t, MODEL);
    assertRefused(
      await flash([ownPath('test/apps/broken.ts')]),
      /threw while it was starting:\nUncaught .*"GET \/\*\/a"/,
    );
  });

  test('says what to do about a port that is not there, or is none', async () => {
    assertRefused(
      await pinroute(['flash', '--device', '/dev/no-such-board']),
      /There is no \/dev\/no-such-board\. Plug/,
    );
    assertRefused(await pinroute(['flash', '--device', '/dev/null']), /could not be opened as a serial port/);
  });

  test('says what to do about a busy port', async (t) => {
    const cable = plugIn();
    const monitor = new SerialPort({ path: cable.path, baudRate: 115200 });
    t.after(() => monitor.close(cable.pull));
    await once(monitor, 'open');
    assertRefused(await pinroute(['flash', '--device', cable.path]), /in use by another program\. Close/);
  });

  test('says what to do about a board that is silent, or runs something else', async (t) => {
    const [silent, python] = [plugIn(), plugIn()];
    t.after(() => [silent, python].forEach(({ pull }) => pull()));
    python.master.on('data', (bytes) => python.send(bytes.replaceAll('\n', '\r\nSyntaxError: invalid syntax\r\n>>> ')));
    for (const result of await Promise.all([silent, python].map(({ path }) => pinroute(['flash', '--device', path])))) {
      assertRefused(result, /No Espruino answers on .*\n.*install it once/);
    }
  });

  test('says what to do about a port without permission', async (t) => {
    const cable = plugIn();
    t.after(cable.pull);
    chmodSync(cable.path, 0);
    // Root may open anything, so its command runs as nobody.
    const user =
      process.getuid() === 0 ? { uid: 65534, gid: 65534, env: { ...process.env, TSX_DISABLE_CACHE: '1' } } : {};
    const help = await pinroute(['--help'], user).catch(() => ({}));
    if (help.code !== 0) return t.skip('no other user can run this checkout');
    assertRefused(await pinroute(['flash', '--device', cable.path], user), /no permission.*usermod -aG dialout/);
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
