import Ajv from 'ajv';
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import { boardNames, loadBoard } from '../../scripts/boards.ts';
import { build } from '../../scripts/build/index.ts';
import { HOSTNAME, KEYS, loadProject } from '../../scripts/config/index.ts';
import { checkPins, MODES, OPTIONS } from '../../scripts/config/pins.ts';
import { parseNetwork } from '../../scripts/network.ts';
import { ownPath } from '../../scripts/paths.ts';
import { UserError } from '../../scripts/user-error.ts';
import { seeded } from '../support/random.js';
import { SLOW } from '../support/lanes.js';

const folder = mkdtempSync(join(tmpdir(), 'pinroute test '));
const app = join(folder, 'app.ts');
after(() => rmSync(folder, { recursive: true }));

function load(contents, board) {
  writeFileSync(join(folder, 'pinroute.json'), contents);
  return loadProject(app, board);
}

describe('pinroute.json reads as people save it', () => {
  const text =
    '{\n  "board": "esp32s3",\n  "hostname": "Shed",\n  "pins": {\n    "tür": { "pin": 5, "mode": "output" }\n  }\n}\n';
  const utf16 = (source) => Buffer.from(source, 'utf16le');
  const forms = {
    plain: text,
    'with a byte-order mark': `\ufeff${text}`,
    'UTF-16': utf16(`\ufeff${text}`),
    'UTF-16 without a mark': utf16(text),
    'UTF-16, big-endian': utf16(`\ufeff${text}`).swap16(),
    CRLF: text.replaceAll('\n', '\r\n'),
    'comments and trailing commas': `// The shed.\n${text.replace('" }', '", }, /* more soon */')}`,
    'no-break spaces': text.replace(/^ +/gm, '\u00a0\u00a0'),
    'decomposed letters': text.normalize('NFD'),
    GPIO5: text.replace('5', '"GPIO5"'),
    'gpio 5': text.replace('5', '"gpio 5"'),
    '"5"': text.replace('5', '"5"'),
  };
  for (const [name, contents] of Object.entries(forms)) {
    test(name, () => {
      const { board, config } = load(contents);
      assert.deepEqual(
        [board.name, config],
        ['esp32s3', { hostname: 'shed', pins: { tür: { pin: 5, mode: 'output' } }, warnings: [] }],
      );
    });
  }

  test('--board wins, and A0 is a pin', () => {
    assert.equal(load(text, 'esp32c3').board.name, 'esp32c3');
    assert.equal(load('{"board":"esp8266","pins":{"a":{"pin":"A0","mode":"analog"}}}').config.pins.a.pin, 17);
  });

  test('whatever is typed, it is read, or refused with its line', () => {
    const random = seeded(6);
    let refused = 0;
    for (let round = 0; round < 1000; round++) {
      try {
        load(random.mutate(text, '{}[],:"/*\n5-.n'));
      } catch (error) {
        assert.ok(error instanceof UserError, error.stack);
        assert.match(error.message, /pinroute\.json:\d+: \w|pinroute\.json:\d+: "/);
        refused++;
      }
    }
    assert.ok(refused > 500);
  });
});

describe('a mistake gets its line and a suggestion', () => {
  const top = (line) => `{\n  "format": 1,\n\n  ${line}\n}`;
  const pin = (options, board = 'esp32') =>
    `{ "board": "${board}",\n  "pins": {\n    "a": { "pin": 4, "mode": "input" },\n    "b": ${options}\n  }\n}`;
  const mistakes = [
    [top('"bord": "esp32"'), /Did you mean "board"\?/],
    [top('"board": "ESP32-C3"'), /Did you mean "esp32c3"\?/],
    [top('"hostname": "my shed.local"'), /letters, digits and inner hyphens/],
    [top('"wifiPassword": "hunter2"'), /goes into git\. Use flash --wifi/],
    [top('"pins": [5]'), /by name/],
    [top('"format": 1'), /"format" is there twice/],
    [top('“board”: “esp32”'), /straight double quotes/],
    [top('"board": "esp32" "hostname": "a"'), /comma is missing/],
    [Buffer.from(top('"hostname": "tür"'), 'latin1'), /Save the file as UTF-8/],
    ['{\n\n\n"format": 2, "new": 1 }', /update pinroute/],
    ['{\n\n\n"format": "1" }', /without quotes/],
    ['{\n\n\n"format": 0 }', /There is no format 0/],
    [top('"hosts": "garage.example.net"'), /as a list/],
    [top('"hosts": ["https://garage.example.net/"]'), /no http:/],
    [pin('{ "pin": 23, "mode": "output", "autooff": 500 }'), /Did you mean "autoOff"\?/],
    [pin('{ "pin": 23, "mode": "output", "autoOff": "30s" }'), /"autoOff" is in milliseconds/],
    [pin('{ "pin": 23, "mode": "output", "autoOff": 0.5 }'), /milliseconds, from 1 to/],
    [pin('{ "pin": 23, "mode": "output", "interlock": "shuter" }'), /no other output has the interlock "shuter"/],
    [pin('{ "pin": 23, "mode": "output", "interlock": ["a"] }'), /"interlock" is one name/],
    [pin('{ "pin": 23, "mode": "output", "deadTime": 500 }'), /needs "interlock"/],
    [pin('{ "pin": 23, "mode": "input", "controls": "a" }'), /there is no output "a"/],
    [pin('{ "pin": 23, "mode": "input", "action": "follow" }'), /needs "controls"/],
    [pin('{ "pin": 23, "mode": "input", "controls": "a", "action": "folow" }'), /Did you mean "follow"\?/],
    [pin('{ "pin": 23, "mode": "pwm", "frequency": "1kHz" }'), /whole number of hertz/],
    [pin('{ "pin": 5, "mode": "pwm", "frequency": 25000 }', 'nodemcu-esp8266'), /from 1 to 1000 Hz/],
    [pin('5'), /write it as/],
    [pin('{ "pin": 18, "mode": "out" }'), /"mode" cannot be "out"\. Did you mean "output"\?/],
    [pin('{ "pin": 18, "mode": "input", "pull": true }'), /"pull" cannot be true\. Choose from/],
    [pin('{ "pin": 18 }'), /"mode" is missing\. Choose from/],
    [pin('{ "pin": 18, "mode": "output", "invert": true }'), /Did you mean "inverted"\?/],
    [pin('{ "pin": 18, "mode": "output", "inverted": "false" }'), /true or false/],
    [pin('{ "pin": 18, "mode": "output", "initial": 0.5 }'), /0, 1 or "last"/],
    [pin('{ "pin": 18, "mode": "output", "pull": "up" }'), /does not apply/],
    [pin('{ "pin": "D4", "mode": "output" }'), /differs from board to board/],
    [pin('{ "pin": "GPIO4", "mode": "output" }'), /GPIO 4 is "a" already/],
    [pin('{ "pin": 6, "mode": "input" }'), /belongs to the flash chip/],
    [pin('{ "pin": 14, "mode": "output" }', 'esp32c3'), /belongs to the flash chip/],
    [pin('{ "pin": 34, "mode": "output" }'), /input-only/],
    [pin('{ "pin": 35, "mode": "input", "pull": "up" }'), /no pull resistor/],
    [pin('{ "pin": 24, "mode": "output" }'), /does not exist/],
    [pin('{ "pin": 18, "mode": "analog" }'), /Espruino has 32, 33/],
    [pin('{ "pin": 25, "mode": "pwm" }'), /DAC/],
    [pin('{ "pin": 16, "mode": "input" }', 'esp8266'), /cannot report edges/],
    [pin('{ "pin": 12, "mode": "input" }'), /never change as an input on esp32, because Espruino/],
    [pin('{ "pin": 18, "mode": "input" }', 'esp32c3'), /never change as an input on esp32c3/],
    [pin('{ "pin": 6, "mode": "input" }', 'esp32s3'), /GPIO 6 would never change/],
    [pin('{ "pin": 12, "mode": "input" }', 'esp32s3'), /GPIO 12 would never change/],
    [pin('{ "pin": 40, "mode": "input" }', 'esp32s3'), /GPIO 40 does nothing on esp32s3, because Espruino/],
    [pin('{ "pin": 48, "mode": "output" }', 'esp32s3'), /GPIO 48 does nothing/],
  ];
  for (const [contents, message] of mistakes) {
    test(message.source, () => {
      assert.throws(
        () => load(contents),
        (error) =>
          /pinroute\.json:4: /.test(error.message) && message.test(error.message) && !error.message.includes('hunter2'),
      );
    });
  }

  test('a strapping pin is a warning, but not for the LED', () => {
    assert.match(
      load(pin('{ "pin": 12, "mode": "output" }')).config.warnings.join(),
      /pinroute\.json:4: Pin "b": GPIO 12 is a strapping pin/,
    );
    assert.deepEqual(load(pin('{ "pin": 2, "mode": "output" }')).config.warnings, []);
  });
});

describe('a pin that moves before the app starts', () => {
  const warningsOf = (board, pins) => load(JSON.stringify({ board, pins })).config.warnings.join('\n');
  const relay = (board, pin, options) => warningsOf(board, { relay: { pin, mode: 'output', ...options } });

  test('is warned of, on each chip where Espruino or the chip moves it', () => {
    const moving = (board) =>
      [...Array(loadBoard(board).pins.count).keys()].filter((pin) =>
        checkPins({ relay: { pin, mode: 'output' } }, loadBoard(board)).some(({ message }) =>
          message.includes('until the app starts'),
        ),
      );
    assert.deepEqual(moving('esp32'), [12, 13, 14, 15, 18, 19, 21, 22, 25, 26, 27]);
    assert.deepEqual(moving('esp32s3'), [0, 12, 13, 14, 15, 18, 19, 21, 34, 35, 36, 37, 38, 39]);
    assert.deepEqual(moving('esp32c3'), [0]);
    assert.deepEqual(moving('esp8266'), [0, 2, 4, 5, 12, 13, 14, 15, 16]);
  });

  test('is told with its direction, and what that means for this output', () => {
    assert.match(relay('esp32', 18), /pulled high by Espruino at boot and during flash\. .* is on .* may close/);
    assert.match(relay('esp32', 18, { initial: 1 }), /is on until .* matches its initial value/);
    assert.match(relay('esp32', 18, { initial: 'last' }), /is on until .* whatever its last value/);
    assert.match(relay('esp32', 18, { inverted: true }), /is off until .* matches its initial value/);
    assert.match(relay('esp32', 18, { inverted: true, initial: 1 }), /is off until .* initial value is 1\./);
    assert.match(relay('esp32', 18, { mode: 'pwm', initial: 0.5 }), /is on until .* initial value is 0\.5/);
    assert.match(relay('esp32', 15), /strapping pin.*\n.*pulled high/);
    assert.match(relay('esp8266', 16), /is high at boot\. This output is on/);
    assert.match(relay('esp8266', 2, { inverted: true }), /pulses low.* goes on and off/);
  });

  test('is no matter for an input or the LED', () => {
    assert.equal(relay('esp32', 18, { mode: 'input' }), '');
    assert.equal(warningsOf('esp8266', { led: { pin: 2, mode: 'output' } }), '');
  });

  test('comes with quiet pins that are free, and those draw no warning', () => {
    const pins = { a: { pin: 18, mode: 'output' }, b: { pin: 32, mode: 'input' } };
    assert.match(warningsOf('esp32', pins), /Quiet pins on esp32: 23, 33\.$/);
    assert.match(relay('esp8266', 5), /No pin that is known to be quiet/);
    for (const board of boardNames)
      for (const pin of loadBoard(board).pins.quiet ?? []) assert.equal(relay(board, pin), '');
  });

  test("may belong to an S3's PSRAM", () => {
    const taken = [34, 35, 36, 37, 38].filter((pin) => /octal PSRAM/.test(relay('esp32s3', pin, { mode: 'input' })));
    assert.deepEqual(taken, [35, 36, 37]);
  });

  test("is not among the garage's", () => {
    assert.deepEqual(loadProject(ownPath('examples/garage/app.ts')).config.warnings, []);
  });
});

test("the pins in an app's own source are checked too", { skip: SLOW }, async () => {
  const buildWith = (lines) => {
    writeFileSync(app, `import { gpio as pins } from 'pinroute/gpio';\n${lines}`);
    return build({ app, board: loadBoard('esp32') });
  };
  await assert.rejects(
    buildWith("pins({\n  a: { pin: 6, mode: 'output' } });"),
    /app\.ts:3:3: Pin "a": GPIO 6 belongs to the flash/,
  );
  await assert.rejects(
    buildWith("const N = 34;\nconst all = { a: { pin: N, mode: 'pwm' } };\npins(all);"),
    /app\.ts:3:\d+: .*input-only/,
  );
  assert.match(
    (await buildWith("pins({ a: { pin: 15, mode: 'output' } });")).warnings.join(),
    /app\.ts:2:\d+: .*strapping/,
  );
  assert.match(
    (await buildWith("pins({ a: { pin: getTime(), mode: 'output' } });")).warnings.join(),
    /cannot check them/,
  );
});

test('the schema has the same names as the reader, and takes the example', () => {
  const schema = JSON.parse(readFileSync(ownPath('pinroute.schema.json'), 'utf8'));
  const { board, hostname, pins } = schema.properties;
  const options = pins.additionalProperties.properties;
  assert.deepEqual(
    [Object.keys(schema.properties), board.enum, hostname.pattern, Object.keys(options), options.mode.enum],
    [KEYS, boardNames, HOSTNAME.source, Object.keys(OPTIONS), MODES],
  );
  const validate = new Ajv({ strict: false }).compile(schema);
  assert.ok(validate(JSON.parse(readFileSync(ownPath('examples/garage/pinroute.json'), 'utf8'))));
  assert.ok(!validate({ pins: { a: { pin: 'D4', mode: 'output' } } }));
});

test('a network on the command line is SSID:PASSWORD, in bytes', () => {
  assert.deepEqual(parseNetwork('Café\\: 2:pass:word'), { ssid: 'Caf\xc3\xa9: 2', password: 'pass:word' });
  assert.deepEqual(parseNetwork('Open'), { ssid: 'Open', password: '' });
  assert.throws(() => parseNetwork('Home:short'), /8 to 63/);
  const longest = { ssid: 'n'.repeat(32), password: 'f'.repeat(64) };
  for (const runtime of ['nodemcu', 'kaluma', undefined])
    assert.deepEqual(parseNetwork(`${longest.ssid}:${longest.password}`, runtime), longest);
  assert.throws(() => parseNetwork(longest.ssid, 'espruino'), /the radio takes 31/);
});

test('an interlock may start one output on, or each at its last value', () => {
  const errors = (...initials) =>
    checkPins(
      Object.fromEntries(
        initials.map((initial, index) => [`a${index}`, { pin: 32 + index, mode: 'output', interlock: 'a', initial }]),
      ),
      loadBoard('esp32'),
    ).map(({ message }) => message);
  assert.deepEqual([errors(1, 0), errors('last', 'last')], [[], []]);
  for (const other of [1, 'last']) assert.match(errors(1, other).join(), /"a1": it and "a0" .* both could start on/);
});

test('PWM frequencies that the timers cannot give are refused', () => {
  const refusal = (board, frequencies) => {
    const pins = Object.entries(frequencies).map(([pin, frequency]) => [
      `p${pin}`,
      { pin: Number(pin), mode: 'pwm', frequency },
    ]);
    return checkPins(Object.fromEntries(pins), loadBoard(board)).find(({ isWarning }) => !isWarning)?.message ?? '';
  };
  assert.equal(refusal('esp32', { 4: 50, 23: 50, 32: 50, 33: 5000 }) + refusal('pico-w', { 3: 50, 4: 60 }), '');
  assert.match(refusal('esp32', { 4: 50, 23: 50, 32: 50, 33: 50 }), /can give 3 of its pins another frequency/);
  assert.match(refusal('nodemcu-esp8266', { 4: 50, 5: undefined }), /one frequency for all pins/);
  assert.match(refusal('pico-w', { 2: 50, 19: 60 }), /shares its PWM timer with "p2"/);
});

test("two PWM pins on one of a Pico's channels are refused", () => {
  const pins = (second) => ({ red: { pin: 2, mode: 'pwm' }, blue: { pin: second, mode: 'pwm' } });
  const messages = (second) => checkPins(pins(second), loadBoard('pico-w')).map(({ message }) => message);
  assert.deepEqual([messages(18), messages(3)], [['Pin "blue": GPIO 18 shares its PWM channel with "red".'], []]);
});
