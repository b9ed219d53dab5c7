// Each page of the guide: its pinroute.json is built, its curl lines are run in order, and what it says is checked.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { loadBoard } from '../../scripts/boards.ts';
import { readProject } from '../../scripts/config/index.ts';
import { findProgram } from '../../sim/real/locate.ts';
import { HOME } from '../support/device.js';
import { boot, MODEL, SLOW } from '../support/lanes.js';
import { noNginx, noOpenssl, startNginxWith } from '../support/servers.js';
import { curlLinesIn, pages, samplesIn, wordsOf } from './manual.js';

const run = promisify(execFile);
const ESP32 = loadBoard('esp32');
const PASSWORD = '9qxw-4mzt-h3ne-c8ra';
const MINUTE = 60_000;
/** The levels of an inverted relay. */
const [ON, OFF] = [0, 1];

const guide = (name) => `docs/guide/${name}.md`;
const filesOn = (name) => samplesIn(pages.get(name), 'json');
const tested = new Set();

function scratchFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), 'pinroute-guide-'));
  t.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** What curl prints. Whatever host the words name, it connects to this port of 127.0.0.1. */
async function curlTo(port, words) {
  const own = ['-q', '--silent', '--show-error', '--noproxy', '*', '--connect-to', `::127.0.0.1:${port}`];
  return (await run('curl', [...own, ...words.map((word) => word.replace('PASSWORD', PASSWORD))])).stdout;
}

/** Boots an ESP32 with this pinroute.json, and this app if any. Its clock then moves only by `advance`. */
async function startBoard(t, file, source) {
  const folder = scratchFolder(t);
  const app = join(folder, 'app.ts');
  writeFileSync(join(folder, 'pinroute.json'), file);
  if (source) writeFileSync(app, source);
  const { warnings, ...config } = readProject(app).configFor(ESP32);
  t.mock.restoreAll();
  const { board } = await boot(MODEL, undefined, {
    app: source && app,
    // Warnings name the folder, which would keep the build out of the cache.
    config: { ...config, warnings: [] },
    password: PASSWORD,
  });
  t.after(() => board.stop());
  const now = Math.ceil(performance.now());
  t.mock.method(performance, 'now', () => now);

  const { pins, radio } = board.hardware;
  const { port } = new URL(board.url);
  const advance = (ms) => board.engine.advance(ms);
  const hold = (pin, level) => (pins.apply(pin, level), advance(100));
  await advance(1000);
  return {
    port,
    config,
    warnings,
    advance,
    hold,
    trace: pins.trace,
    level: (pin) => pins.level(pin),
    press: (pin) => hold(pin, 0).then(() => hold(pin, undefined)),
    powerCycle: () => board.powerCycle(),
    async join() {
      radio.addRouter(HOME);
      await curlTo(port, ['-X', 'PUT', '-d', JSON.stringify(HOME), 'http://192.168.4.1/wifi']);
      await advance(8000);
      assert.match(await curlTo(port, ['-i', 'http://192.168.1.23/gpio']), /^HTTP\/1.1 401/);
    },
  };
}

/** A board on the home network. Its file draws no warning, and has its relays on quiet pins. */
async function startRecipe(t, file) {
  const board = await startBoard(t, file);
  assert.deepEqual(board.warnings, []);
  for (const { pin, mode } of Object.values(board.config.pins))
    assert.ok(mode !== 'output' || ESP32.pins.quiet.includes(pin), `GPIO ${pin} is not quiet`);
  await board.join();
  return board;
}

/** A page's test. `curl(board)` runs the page's next curl line, and the test fails if any is left over. */
function onPage(name, title, body, skip = false) {
  tested.add(name);
  test(`${name}: ${title}`, { skip: SLOW || (!findProgram('curl') && 'it needs curl') || skip }, async (t) => {
    const text = pages.get(name);
    const lines = curlLinesIn(text);
    const curl = ({ port }, ...more) => curlTo(port, ['--fail', ...more, ...wordsOf(lines.shift()).slice(1)]);
    const json = async (...args) => JSON.parse(await curl(...args));
    await body(t, { text, files: filesOn(name), curl, json });
    assert.deepEqual(lines, []);
  });
}

async function assertOnFor(board, pin, ms) {
  await board.advance(ms - 10);
  assert.equal(board.level(pin), ON);
  await board.advance(20);
  assert.equal(board.level(pin), OFF);
}

async function assertOffThroughPowerCut(board, ...pins) {
  board.trace.length = 0;
  await board.powerCycle();
  await board.advance(10_000);
  for (const pin of pins) {
    assert.equal(board.level(pin), OFF);
    assert.ok(!board.trace.some((edge) => edge.pin === pin && edge.level === ON), `GPIO ${pin} came on`);
  }
}

onPage('README.md', 'the LED comes on, and the door is let go', async (t, { files, curl }) => {
  const simulator = await startBoard(t, '{}');
  await curl(simulator);
  assert.equal(simulator.level(2), 1);

  assert.deepEqual(files, filesOn(guide('garage-door')));
  const board = await startRecipe(t, files[0]);
  await curl(board);
  await assertOnFor(board, 23, 500);
});

onPage(guide('first-flash'), 'the LED comes on, with the answer that is shown', async (t, { text, curl }) => {
  const board = await startBoard(t, '{}');
  await board.join();
  assert.equal(`${await curl(board)}\n`, samplesIn(text, 'text').at(-1));
  assert.equal(board.level(2), 1);
});

onPage(guide('your-pins'), 'the lamp is switched, flipped and read', async (t, { text, files, curl, json }) => {
  const board = await startRecipe(t, files[0]);
  await curl(board);
  assert.equal(board.level(23), ON);
  await curl(board);
  assert.equal(board.level(23), OFF);
  assert.equal((await json(board)).value, 0);
  assert.deepEqual(/GPIO ([\d, and]+) are left alone/.exec(text)[1].match(/\d+/g).map(Number), ESP32.pins.quiet);
});

onPage(guide('garage-door'), 'the button is let go, and a shut door reads 1', async (t, { files, curl, json }) => {
  const board = await startRecipe(t, files[0]);
  await curl(board);
  await assertOnFor(board, 23, 500);

  assert.equal(JSON.parse(await curlTo(board.port, ['-u', ':PASSWORD', 'garage.local/gpio/closed'])).value, 0);
  await board.hold(33, 0);
  assert.equal((await json(board)).value, 1);
  await assertOffThroughPowerCut(board, 23);
});

onPage(guide('shutter'), 'it pauses between directions, and stops', async (t, { text, files, curl }) => {
  const board = await startRecipe(t, files[0]);
  const levels = () => [board.level(32), board.level(33)];
  await curl(board);
  assert.deepEqual(levels(), [ON, OFF]);
  await curl(board);
  assert.deepEqual(levels(), [OFF, OFF]);
  await board.advance(490);
  assert.deepEqual(levels(), [OFF, OFF]);
  await board.advance(20);
  assert.deepEqual(levels(), [OFF, ON]);
  await curl(board);
  assert.deepEqual(levels(), [OFF, OFF]);

  await board.advance(1000);
  await curlTo(board.port, wordsOf(curlLinesIn(text)[0]).slice(1));
  await assertOnFor(board, 32, 30_000);
});

onPage(guide('valve'), 'it closes when told, by itself, and after a power cut', async (t, { text, files, curl }) => {
  const board = await startRecipe(t, files[0]);
  const open = () => curlTo(board.port, wordsOf(curlLinesIn(text)[0]).slice(1));
  await curl(board);
  assert.equal(board.level(32), ON);
  await curl(board);
  assert.equal(board.level(32), OFF);
  await curl(board);
  await assertOnFor(board, 32, 10 * MINUTE);

  await open();
  await board.advance(MINUTE);
  await open();
  await assertOnFor(board, 32, 30 * MINUTE);

  await open();
  await assertOffThroughPowerCut(board, 32);
});

onPage(guide('wall-switch'), 'each action works with no network', async (t, { files, curl, json }) => {
  const board = await startBoard(t, files[0]);
  assert.deepEqual(board.warnings, []);
  for (const level of [ON, OFF]) {
    await board.press(33);
    assert.equal(board.level(23), level);
  }
  await board.join();
  await curl(board);
  assert.equal(board.level(23), ON);
  await board.press(33);
  assert.equal(board.level(23), OFF);
  assert.equal((await json(board)).count, 3);

  const stairs = await startBoard(t, files[1]);
  await stairs.press(33);
  await stairs.advance(MINUTE);
  await stairs.press(33);
  await stairs.advance(2 * MINUTE - 1000);
  assert.equal(stairs.level(23), ON);
  await stairs.advance(1000);
  assert.equal(stairs.level(23), OFF);

  const rocker = await startBoard(t, files[0].replace('"controls"', '"action": "follow", "controls"'));
  await rocker.hold(33, 0);
  assert.equal(rocker.level(23), ON);
  await rocker.hold(33, undefined);
  assert.equal(rocker.level(23), OFF);
});

onPage(
  guide('eight-relays'),
  'it names the pins that move, and they stay off',
  async (t, { text, files, curl, json }) => {
    const board = await startBoard(t, files[0]);
    const pins = Object.values(board.config.pins).map(({ pin }) => pin);
    const moving = /GPIO ([\d, and]+) are pulled high/.exec(text)[1].match(/\d+/g).map(Number);
    const quoted = /says\s"([^"]+)"/.exec(text)[1].replace('\n', ' ');
    assert.deepEqual(pins, [...ESP32.pins.quiet, ...moving]);
    assert.deepEqual(
      board.warnings.map((line) => line.includes(quoted) && Number(/GPIO (\d+) is pulled high/.exec(line)[1])),
      moving,
    );

    await board.join();
    const relaysOn = () => pins.flatMap((pin, index) => (board.level(pin) === ON ? index + 1 : []));
    await curl(board);
    assert.deepEqual(relaysOn(), [1]);
    await curl(board);
    assert.deepEqual(relaysOn(), [4, 8]);
    assert.equal((await json(board)).length, 8);
    const misspelt = 'curl -u :PASSWORD -X PUT -d relay2=1 -d rely3=1 http://relays.local/gpio';
    assert.match(await curlTo(board.port, wordsOf(misspelt).slice(1)), /"error"/);
    assert.deepEqual(relaysOn(), [4, 8]);
    await assertOffThroughPowerCut(board, ...pins);
  },
);

onPage(guide('home-assistant'), 'the requests that its settings describe work', async (t, { text, files, curl }) => {
  const board = await startRecipe(t, files[0]);
  const [secrets, configuration] = samplesIn(text, 'yaml');
  const settingsIn = (yaml) =>
    Object.fromEntries([...yaml.matchAll(/(\w+): '?(.*?)'?$/gm)].map(([, key, value]) => [key, value]));
  const [light, door, button] = configuration.split('\n\n').map(settingsIn);
  const send = ({ resource, url = resource, username, password }, ...words) => {
    const secret = settingsIn(secrets)[/^!secret (\w+)$/.exec(password)[1]];
    return curlTo(board.port, ['--fail', '-u', `${username}:${secret}`, ...words, url]);
  };
  const isOn = async (entity, template) =>
    JSON.parse(await send(entity)).value === Number(/^{{ value_json\.value == (\d) }}$/.exec(template)[1]);

  // Unless it is told otherwise, a switch posts ON and OFF, with no Content-Type.
  for (const body of ['ON', 'OFF']) {
    await send(light, '-H', 'Content-Type:', '-d', body);
    assert.equal(board.level(32), { ON, OFF }[body]);
    assert.equal(await isOn(light, light.is_on_template), body === 'ON');
  }
  assert.equal(await isOn(door, door.value_template), true);
  await board.hold(33, 0);
  assert.equal(await isOn(door, door.value_template), false);
  const type = 'Content-Type: application/octet-stream';
  await send(button, '-X', button.method.toUpperCase(), '-H', type, '-d', button.payload);
  await assertOnFor(board, 23, 500);

  await curl(board);
  assert.equal(board.level(32), ON);
});

/** Runs nginx with the guide's block, in which only the addresses and the certificate's folder are changed. */
async function startProxy(t, block, board) {
  const folder = scratchFolder(t);
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=garage.example.net';
  await run('openssl', [...request.split(' '), '-out', 'garage.crt', '-keyout', 'garage.key'], { cwd: folder });
  const url = await startNginxWith((port) =>
    block
      .replace(/listen \d+/, `listen 127.0.0.1:${port}`)
      .replace(/(proxy_pass http:\/\/)[^/;]+/, `$1127.0.0.1:${board.port}`)
      .replaceAll('/etc/ssl', folder),
  );
  return { port: new URL(url).port, trust: ['--cacert', join(folder, 'garage.crt')] };
}

onPage(
  guide('proxy'),
  'nginx passes on a script and a browser, also under a path',
  async (t, { text, files, curl }) => {
    const board = await startRecipe(t, files[0]);
    const [block] = samplesIn(text, 'nginx');
    const proxy = await startProxy(t, block, board);
    await curl(proxy, ...proxy.trust);
    await assertOnFor(board, 23, 500);

    const site = 'https://garage.example.net';
    const underPath = await startProxy(t, block.replace('location /', 'location /garage/'), board);
    for (const [{ port, trust }, base] of [
      [proxy, site],
      [underPath, `${site}/garage`],
    ]) {
      const write = (...words) => curlTo(port, [...trust, '-i', '-d', 'value=1', ...words, `${base}/gpio/door`]);
      assert.match(await write(), /^HTTP\/1.1 401/);
      assert.match(await write('-u', ':PASSWORD', '-H', 'Origin: https://other.example'), /^HTTP\/1.1 403/);
      assert.match(await write('-u', ':PASSWORD', '-H', `Origin: ${site}`), /^HTTP\/1.1 200/);
      await assertOnFor(board, 23, 500);
    }
  },
  noNginx || noOpenssl,
);

onPage(guide('first-app'), 'it presses the button only if the door is open', async (t, { text, curl }) => {
  const board = await startBoard(t, filesOn(guide('garage-door'))[0], samplesIn(text, 'ts')[0]);
  assert.equal(`${await curl(board)}\n${await curl(board)}\n`, samplesIn(text, 'text')[0]);
  await assertOnFor(board, 23, 500);

  await board.join();
  assert.match(await curlTo(board.port, ['-i', '-X', 'POST', 'http://garage.local/close']), /^HTTP\/1.1 401/);
  await board.hold(33, 0);
  assert.equal(await curl(board), 'The door is closed already.');
  assert.equal(board.level(23), OFF);
});

onPage('docs/reference/calling-a-board.md', 'either way of giving the password works', async (t, { curl }) => {
  const board = await startRecipe(t, filesOn(guide('garage-door'))[0]);
  await curl(board);
  await assertOnFor(board, 23, 500);
  await curl(board);
  await assertOnFor(board, 23, 500);
});

test('every page of the guide has a test', () => {
  assert.deepEqual(
    [...pages.keys()].filter((name) => name.startsWith('docs/guide/') && !tested.has(name)),
    [],
  );
});
