// From a chip without Espruino, against a model of its loader on a pty and a download server on loopback.
import jsQR from 'jsqr';
import assert from 'node:assert/strict';
import { createHash, randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { after, describe, test } from 'node:test';
import { SerialPort } from 'serialport';
import { fitToFlash } from '../../scripts/blank/flash-size.ts';
import { loadImage } from '../../scripts/blank/images.ts';
import { installEspruino } from '../../scripts/blank/index.ts';
import { WebSerial } from '../../scripts/blank/web-serial.ts';
import { loadBoard } from '../../scripts/boards.ts';
import { isUsbUart } from '../../scripts/flash/ports.ts';
import { joiningCode } from '../../scripts/flash/qr.ts';
import { portAt } from '../../scripts/flash/serial-line.ts';
import { engineFor } from '../../scripts/virtual.ts';
import { VirtualBoard } from '../../sim/board.ts';
import { plugIn } from '../support/cable.js';
import { ask, head } from '../support/client.js';
import { start } from '../support/command.js';
import { RomModel } from '../support/rom.js';
import { listening } from '../support/servers.js';
import { QUICK, SLOW } from '../support/lanes.js';

const skip = process.platform === 'win32' && 'Windows has no pty';
const root = mkdtempSync(join(tmpdir(), 'pinroute test '));
after(() => rmSync(root, { recursive: true }));

/** One segment of noise, between an ESP32's header and its digest. The S3's release is built for 8 MB. */
function imageOf(length, chipId = 0) {
  const image = randomBytes(length).fill(0, 0, 32);
  image.set([0xe9, 1, 2, chipId === 9 ? 0x3f : 0x2f]);
  [image[12], image[23]] = [chipId, 1];
  image.writeUInt32LE(length - 80, 28);
  createHash('sha256')
    .update(image.subarray(0, -32))
    .digest()
    .copy(image, length - 32);
  return image;
}

function tableEndingAt(megabytes) {
  const table = Buffer.alloc(3072, 0xff);
  table.set([0xaa, 0x50]);
  table.writeUInt32LE(0x10000, 4);
  table.writeUInt32LE(megabytes * 2 ** 20 - 0x10000, 8);
  return table;
}

/** By path. */
const releases = new Map(
  ['esp32', 'esp32c3', 'esp32s3', 'esp8266']
    .map(loadBoard)
    .flatMap(({ image }) =>
      Object.entries(image.files).map(([offset, file]) => [
        file,
        offset === '0x8000' ? tableEndingAt(4) : imageOf(offset === '0x10000' ? 40_000 : 3072, image.chipId),
      ]),
    ),
);
const downloads = [];
let serve;
process.env.PINROUTE_MIRROR = await listening(
  createServer((req, res) => (downloads.push(req.url), serve ? serve(res) : res.end(releases.get(req.url.slice(1))))),
);
const newCache = () => (process.env.XDG_CACHE_HOME = mkdtempSync(join(root, 'cache ')));
// Whichever tests run, their made-up images must stay out of the user's own cache.
newCache();

function assertHolds(rom, name) {
  for (const [offset, file] of Object.entries(loadBoard(name).image.files)) {
    const wanted = releases.get(file).subarray(4);
    assert.ok(rom.flash.subarray(Number(offset) + 4, Number(offset) + 4 + wanted.length).equals(wanted), file);
  }
  assert.equal(rom.flash.at(-1), 0xff);
}

/** Has the system list these ports. */
function listAs(t, platform, ports) {
  const real = Object.getOwnPropertyDescriptor(process, 'platform');
  Object.defineProperty(process, 'platform', { value: platform });
  t.after(() => Object.defineProperty(process, 'platform', real));
  t.mock.method(SerialPort, 'list', async () => ports);
}

function readCode(output) {
  const lines = output.split('\n').filter((line) => /[▀▄█]/.test(line));
  const rows = lines.flatMap((line) => ['█▀', '█▄'].map((lit) => [...line.slice(2)].map((each) => lit.includes(each))));
  const [scale, width] = [4, rows[0].length];
  const pixels = new Uint8ClampedArray(width * rows.length * scale * scale * 4).map((_, at) => {
    const [x, y] = [(at >> 2) % (width * scale), Math.floor((at >> 2) / (width * scale))];
    return rows[Math.floor(y / scale)][Math.floor(x / scale)] || at % 4 === 3 ? 255 : 0;
  });
  return jsQR(pixels, width * scale, rows.length * scale, { inversionAttempts: 'dontInvert' }).data;
}

describe('a chip without Espruino', { skip }, () => {
  test('is asked about, gets Espruino and the app, and its QR code joins its network', { skip: SLOW }, async (t) => {
    newCache();
    const board = await VirtualBoard.start({ model: loadBoard('esp32'), engine: engineFor() });
    const rom = new RomModel('esp32');
    const cable = plugIn(board, (_sent, bytes) => rom.take(cable, bytes));
    t.after(() => (cable.pull(), board.stop()));
    const flash = async (typed) => {
      const running = start(['flash', '--device', cable.path]);
      running.child.stdin.end(typed);
      return { code: await running.done, output: running.output };
    };

    const unanswered = await flash('');
    assert.match(
      unanswered.output,
      /Found an ESP32[^]*Erase all that is on it, and install Espruino 2v29\? \[y\/N\][^]*unchanged.*--yes/,
    );
    assert.deepEqual([unanswered.code, rom.isErased, downloads.splice(0).length], [1, false, 3]);

    const { code, output } = await flash('y\n');
    assert.deepEqual([code, downloads], [0, []], output);
    assertHolds(rom, 'esp32');
    const { ssid, password } = board.hardware.radio.accessPoint;
    assert.equal(readCode(output), `WIFI:T:WPA;S:${ssid};P:${password};;`);
    assert.equal((await ask(board, head('POST /gpio/led/toggle HTTP/1.1'))).status, 200);
  });

  function install(t, rom, { vendorId, ...options } = {}) {
    t.mock.method(console, 'log', () => {});
    const cable = plugIn(undefined, (_sent, bytes) => rom.take(cable, bytes));
    if (vendorId) listAs(t, 'darwin', [{ path: cable.path, vendorId }]);
    return installEspruino(cable.path, { yes: true, check: async () => {}, ...options }).finally(cable.pull);
  }

  for (const name of ['esp32c3', 'esp32s3', 'esp8266']) {
    test(`${name} is identified, and gets its own release`, { skip: QUICK }, async (t) => {
      const rom = new RomModel(name, 8);
      await install(t, rom);
      assertHolds(rom, name);
      if (name === 'esp8266') assert.deepEqual([...rom.flash.subarray(2, 4)], [2, 0x60]);
    });
  }

  test('nothing is erased if it is the wrong chip, too small, or the app does not build', async (t) => {
    const refusals = [
      [new RomModel('esp32s2'), {}, /ESP32-S2, for which there is no Espruino/],
      [new RomModel('esp32c3'), { asked: 'esp32' }, /This is an esp32c3, not an esp32/],
      [new RomModel('esp8266', 1), {}, /has 1 MB of flash/],
      [new RomModel('esp32'), { check: () => Promise.reject(new Error('no build')) }, /no build/],
    ];
    for (const [rom, options, message] of refusals) {
      await assert.rejects(install(t, rom, options), message);
      assert.equal(rom.isErased, false);
    }
  });

  test('an S3 with 4 MB gets images that it can start, though they were built for 8', async (t) => {
    const rom = new RomModel('esp32s3', 4);
    await install(t, rom);
    for (const address of [0, 0x10000])
      assert.deepEqual([rom.faultOfImage(address), rom.flash[address + 3]], [undefined, 0x2f]);
  });

  for (const name of ['esp32c3', 'esp32s3']) {
    test(`an ${name} behind a USB-UART chip is not erased, and the other socket is named`, async (t) => {
      const rom = new RomModel(name);
      await assert.rejects(install(t, rom, { vendorId: '1A86' }), /USB-UART chip[^]*other socket, which is marked USB/);
      assert.equal(rom.isErased, false);
    });
  }

  for (const [name, vendorId] of [
    ['esp32c3', '303A'],
    ['esp32', '10c4'],
  ]) {
    test(`an ${name} on its usual socket is installed`, async (t) => {
      const rom = new RomModel(name);
      await install(t, rom, { vendorId });
      assertHolds(rom, name);
    });
  }

  test('a byte that the flash has not kept is found', async (t) => {
    await assert.rejects(
      install(t, Object.assign(new RomModel('esp32'), { faultyAt: 0x10000 })),
      /Installing Espruino failed: MD5/,
    );
  });
});

test('a download that fails, is cut short or is no image is refused, and not kept', async (t) => {
  t.mock.method(console, 'log', () => {});
  t.after(() => (serve = undefined));
  const cache = newCache();
  const failures = [
    [(res) => res.writeHead(404).end(), /status 404[^]*--image/],
    [
      (res) => res.writeHead(200, { 'Content-Length': 99 }).write(Buffer.from([0xe9]), () => res.destroy()),
      /could not be downloaded/,
    ],
    [(res) => res.end('<html>Log in to this network</html>'), /is no image for an esp32/],
  ];
  for (const [failure, message] of failures) {
    serve = failure;
    await assert.rejects(loadImage(loadBoard('esp32')), message);
  }
  assert.ok(!existsSync(join(cache, 'pinroute')));
});

test("--image takes a release's folder or a whole flash, and not an app alone or another chip's", async () => {
  const board = loadBoard('esp32c3');
  const folder = join(root, 'my release');
  const whole = Buffer.alloc(0x20000, 0xff);
  mkdirSync(folder);
  for (const [offset, file] of Object.entries(board.image.files)) {
    writeFileSync(join(folder, basename(file)), releases.get(file));
    releases.get(file).copy(whole, Number(offset));
  }
  writeFileSync(join(root, 'whole.bin'), whole);
  assert.deepEqual(
    (await loadImage(board, folder)).map(({ address }) => address),
    [0, 0x8000, 0x10000],
  );
  assert.deepEqual(await loadImage(board, join(root, 'whole.bin')), [{ address: 0, data: whole }]);
  writeFileSync(join(root, 'app.bin'), whole.subarray(0x10000).fill(0, 20));
  await assert.rejects(loadImage(board, join(root, 'app.bin')), /taken for the whole flash, is no image/);
  await assert.rejects(loadImage(loadBoard('esp32s3'), folder), /bootloader\.bin is no image for an esp32s3/);
  await assert.rejects(loadImage(board, join(root, 'none')), /There is no /);
});

test('a whole flash is fitted too, unless it is damaged or its partitions do not fit', () => {
  const fitted = (megabytes, change = () => {}) => {
    const rom = new RomModel('esp32s3', 4);
    const data = rom.flash.subarray(0, 0x20000);
    const board = loadBoard('esp32s3');
    for (const [offset, file] of Object.entries(board.image.files)) releases.get(file).copy(data, Number(offset));
    change(data);
    fitToFlash([{ address: 0, data }], board, megabytes);
    return [0, 0x10000].map((address) => rom.faultOfImage(address));
  };
  for (const megabytes of [4, undefined]) assert.deepEqual(fitted(megabytes), [undefined, undefined]);
  assert.match(fitted(8)[0], /more flash than there is/);
  assert.throws(() => fitted(4, (data) => (data[100] ^= 1)), /damaged: its digest is wrong/);
  assert.throws(
    () => fitted(4, (data) => tableEndingAt(6).copy(data, 0x8000)),
    /has 4 MB of flash, and the image needs 8/,
  );
});

test("without its maker's number, only a port named ttyUSB is taken for a USB-UART chip", () => {
  assert.deepEqual(
    ['/dev/ttyUSB0', '/dev/ttyACM0'].map((path) => isUsbUart({ path })),
    [true, false],
  );
});

test('on Windows, opening a port raises DTR only for a Pico', async (t) => {
  listAs(t, 'win32', [
    { path: 'COM3', vendorId: '10C4' },
    { path: 'COM4', vendorId: '303A' },
    { path: 'COM10', vendorId: '2E8A' },
  ]);
  // There, `hupcl` is DTR, and is on by default. RTS is off.
  const raisesDtr = async (path) => (await portAt(path)).settings.hupcl ?? true;
  const paths = ['COM3', 'COM4', 'COM5', 'com10', '\\\\.\\COM10'];
  assert.deepEqual(await Promise.all(paths.map(raisesDtr)), [false, false, false, true, true]);
});

test('setting one of the reset lines leaves the other as it was', async () => {
  const given = [];
  const serial = new WebSerial('', {}, { on() {}, set: (lines, done) => done(given.push(lines)) });
  for (const signals of [{ requestToSend: true }, { dataTerminalReady: true }, { requestToSend: false }])
    await serial.setSignals(signals);
  assert.deepEqual(given, [
    { dtr: false, rts: true },
    { dtr: true, rts: true },
    { dtr: true, rts: false },
  ]);
});

test("a password's punctuation is escaped in the QR code", () => {
  assert.equal(readCode(joiningCode('a', 'b;c:d,"\\')), 'WIFI:T:WPA;S:a;P:b\\;c\\:d\\,\\"\\\\;;');
});
