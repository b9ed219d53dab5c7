import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after, test } from 'node:test';
import { loadBoard } from '../scripts/boards.ts';
import { ownPath } from '../scripts/paths.ts';
import { engineFor } from '../scripts/virtual.ts';
import { VirtualBoard } from '../sim/board.ts';
import { plugIn } from './support/cable.js';
import { pinroute } from './support/command.js';

const cwd = mkdtempSync(join(tmpdir(), 'pinroute test '));
after(() => rmSync(cwd, { recursive: true }));
const readJson = (path) => JSON.parse(readFileSync(ownPath(path), 'utf8'));

test('build takes an app from anywhere', async () => {
  copyFileSync(ownPath('examples/hello.ts'), join(cwd, 'app.ts'));
  const { code, output } = await pinroute(['build', 'app.ts', '--board', 'esp8266', '--out', 'a b', '--port', '81'], {
    cwd,
    script: ownPath('scripts/pinroute.js'),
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
