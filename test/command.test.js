import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after, test } from 'node:test';
import { loadBoard } from '../scripts/boards.ts';
import { ownPath } from '../scripts/paths.ts';
import { engineFor } from '../scripts/simulate.ts';
import { VirtualBoard } from '../sim/board.ts';
import { plugIn } from './support/cable.js';
import { until } from './support/client.js';
import { pinroute, start } from './support/command.js';
import { REAL } from './support/lanes.js';

const cwd = mkdtempSync(join(tmpdir(), 'pinroute test '));
after(() => rmSync(cwd, { recursive: true }));
const readJson = (path) => JSON.parse(readFileSync(ownPath(path), 'utf8'));

async function sim(t, ...args) {
  const running = start(['sim', '--port', '0', ...args], { cwd });
  const stop = () => (running.child.kill(), running.done);
  t.after(stop);
  const [, url] = await until(() => /^ready (http:\/\/127\.0\.0\.1:\d+)$/m.exec(running.output));
  const [, password] = await until(() => /password (.*)/.exec(running.output));
  return { running, url, password, stop };
}

for (const [engine, skip] of [['node'], ['espruino', REAL.skip]]) {
  test(`sim --engine ${engine} serves the stock firmware, shows its pins, and keeps its flash`, { skip }, async (t) => {
    const flags = ['--engine', engine, '--state', engine];
    const { running, url, password, stop } = await sim(t, ...flags, '--password', 'my password');
    assert.equal(password, 'my password');
    const reply = await fetch(`${url}/gpio/2/toggle`, { method: 'POST' });
    assert.equal(await reply.text(), '{"pin":2,"name":"led","mode":"output","value":1}');
    await until(() => /GPIO 2 low[^]*GPIO 2 high/.test(running.output));

    const second = await pinroute(['sim', '--port', new URL(url).port]);
    assert.deepEqual([second.code, /is in use\. Choose another with --port/.test(second.output)], [1, true]);
    assert.equal(await stop(), 0);
    assert.equal((await sim(t, ...flags)).password, 'my password');
  });
}

test('build takes an app from anywhere', async () => {
  copyFileSync(ownPath('examples/hello.ts'), join(cwd, 'app.ts'));
  const { code, output } = await pinroute(['build', 'app.ts', '--board', 'esp8266', '--out', 'a b', '--port', '81'], {
    cwd,
  });
  const bundle = readFileSync(join(cwd, 'a b/app.js'), 'utf8');
  assert.equal(code, 0);
  assert.match(output, new RegExp(`app\\.js: ${bundle.length} bytes`));
  assert.match(bundle, /\b81\b/);
});

test('mistakes get a message and no stack trace', async () => {
  const env = { ...process.env, ESPRUINO_BIN: '/no/such/espruino' };
  const mistakes = [
    [['build', '--board', 'esp99'], /esp32, esp32c3/],
    [['build', '--port', '99999'], /up to 65535/],
    [['build', '--out', ownPath('package.json/x')], /ENOTDIR/],
    [['sim', '--engine', 'espruino'], /ESPRUINO_BIN/],
    [['sim', '--port', '0', ownPath('test/apps/broken.ts')], /route "GET \/\*\/a"[^]*threw while it was starting/],
  ];
  for (const [args, message] of mistakes) {
    const { code, output } = await pinroute(args, { cwd, env });
    assert.equal(code, 1, output);
    assert.match(output, message);
    assert.doesNotMatch(output, /^\s+at /m);
  }
});

test('the lock file has no Bluetooth or WebRTC stack, and names no registry', () => {
  const { packages } = readJson('package-lock.json');
  // If this fails after an update, delete `optionalDependencies` from the entry of espruino again.
  assert.equal(packages['node_modules/espruino'].optionalDependencies, undefined);
  assert.deepEqual(
    Object.keys(packages).filter((name) => /noble|node-ble|bluetooth|peerjs|wrtc|webrtc/.test(name)),
    [],
  );
  assert.deepEqual(
    Object.keys(packages).filter((name) => packages[name].resolved),
    [],
  );
});

test('the package flashes with nothing but its own dependencies', { skip: process.platform === 'win32' }, async (t) => {
  const [{ filename }] = JSON.parse(
    execFileSync('npm', ['pack', '--json', '--silent', '--pack-destination', cwd], { cwd: ownPath('.') }),
  );
  execFileSync('tar', ['xzf', filename], { cwd });
  for (const name of Object.keys(readJson('package.json').dependencies)) {
    const link = join(cwd, 'package/node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(ownPath(`node_modules/${name}`), link);
  }
  assert.ok(!existsSync(join(cwd, 'package/node_modules/espruino')));

  const board = await VirtualBoard.start({ model: loadBoard('esp32'), engine: engineFor() });
  const cable = plugIn(board);
  t.after(() => (cable.pull(), board.stop()));
  const { code, output } = await pinroute(['flash', '--device', cable.path], {
    cwd,
    script: 'package/scripts/pinroute.js',
  });
  assert.equal(code, 0, output);
  assert.equal((await fetch(`${board.url}/gpio/led`)).status, 200);
});
