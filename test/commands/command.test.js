import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { ownPath } from '../../scripts/paths.ts';
import { pinroute } from '../support/command.js';
import { QUICK, SLOW } from '../support/lanes.js';

const cwd = mkdtempSync(join(tmpdir(), 'pinroute test '));
after(() => rmSync(cwd, { recursive: true }));
const readJson = (path) => JSON.parse(readFileSync(ownPath(path), 'utf8'));

test('build takes an app from anywhere', { skip: QUICK }, async () => {
  copyFileSync(ownPath('examples/hello.ts'), join(cwd, 'app.ts'));
  const { code, output } = await pinroute(['build', 'app.ts', '--board', 'esp8266', '--out', 'a b', '--port', '81'], {
    cwd,
    script: ownPath('scripts/pinroute.js'),
  });
  const bundle = readFileSync(join(cwd, 'a b/app.js'), 'utf8');
  assert.equal(code, 0);
  assert.match(output, new RegExp(`app\\.js: ${bundle.length} bytes`));
  assert.match(bundle, /\b81\b/);
  assert.match(output, /not expected to run .* stack is too small.* --board nodemcu-esp8266/);
});

test('mistakes get a message and no stack trace', { skip: SLOW }, async () => {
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

test('every command has help, with an example that names only its own options', { skip: SLOW }, async () => {
  const { output } = await pinroute(['--help']);
  const names = [...output.split('Commands:')[1].matchAll(/^ {2}(\w+)/gm)].map(([, name]) => name).slice(0, -1);
  assert.equal(names.length, 9);
  await Promise.all(
    names.map(async (name) => {
      const [options, example] = (await pinroute([name, '--help'])).output.split('Example:\n');
      assert.ok(example.startsWith(`  pinroute ${name}`), name);
      for (const flag of example.match(/--[\w-]+/g) ?? []) assert.ok(options.includes(flag), flag);
    }),
  );
});

test('init keeps what is there', async () => {
  const folder = join(cwd, 'old');
  const old = { name: 'mine', type: 'commonjs', scripts: { test: 'jest' }, dependencies: { pinroute: '^9' } };
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify(old));
  assert.equal((await pinroute(['init', '--no-install'], { cwd: folder })).code, 0);
  const { scripts, devDependencies, ...rest } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  assert.deepEqual({ ...rest, scripts: { test: scripts.test } }, { ...old, private: true });
  assert.deepEqual([scripts.flash, Object.keys(devDependencies)], ['pinroute flash app.ts', ['typescript']]);

  writeFileSync(join(folder, 'app.ts'), 'mine');
  const { code, output } = await pinroute(['init', '--no-install'], { cwd: folder });
  assert.deepEqual([code, readFileSync(join(folder, 'app.ts'), 'utf8')], [1, 'mine']);
  assert.match(output, /has app\.ts.* already/);
});

test("init's app leaves out what the board lacks", { skip: SLOW }, async () => {
  for (const board of ['node', 'pico-w']) {
    await pinroute(['init', board, '--board', board, '--no-install'], { cwd });
    const { code, output } = await pinroute(['build', 'app.ts'], { cwd: join(cwd, board) });
    assert.equal(code, 0, output);
    assert.match(output, new RegExp(`that ${board} has room for`));
    assert.doesNotMatch(output, /not expected to run/);
  }
});
