import assert from 'node:assert/strict';
import { copyFileSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { setImmediate as turn } from 'node:timers/promises';
import { ownPath } from '../../scripts/paths.ts';
import { noBrowser, openPage, shoot } from '../support/browser.js';
import { ask, until } from '../support/client.js';
import { pinroute, start } from '../support/command.js';
import { boot, JERRY, QUICK, REAL, SLOW } from '../support/lanes.js';

const root = mkdtempSync(join(tmpdir(), 'pinroute test '));
const newFolder = () => mkdtempSync(join(root, 'project '));
after(() => rmSync(root, { recursive: true }));

async function sim(t, cwd, ...args) {
  const running = start(['sim', '--port', '0', ...args], { cwd });
  const stop = () => (running.child.kill(), running.done);
  t.after(stop);
  const [, password, panel, url] = await until(() =>
    /^login (.*)\npanel (.*)\nready (http:\/\/127\.0\.0\.1:\d+)$/m.exec(running.output),
  );
  return { running, url, panel, password, stop };
}

for (const [engine, skip] of [
  ['node', QUICK],
  ['espruino', REAL.skip],
]) {
  test(
    `sim --engine ${engine} serves the stock firmware, shows its pins, and keeps its flash out of git`,
    { skip },
    async (t) => {
      const cwd = newFolder();
      const flags = ['--engine', engine, '--state', 'state'];
      const { running, url, password, stop } = await sim(t, cwd, ...flags, '--password', 'my password');
      assert.equal(password, 'my password');
      const reply = await fetch(`${url}/gpio/2/toggle`, { method: 'POST' });
      assert.equal(await reply.text(), '{"pin":2,"name":"led","mode":"output","value":1}');
      await until(() => /GPIO 2 low[^]*GPIO 2 high/.test(running.output));

      const second = await pinroute(['sim', '--port', new URL(url).port]);
      assert.deepEqual([second.code, /is in use\. Choose another with --port/.test(second.output)], [1, true]);
      assert.equal(await stop(), 0);
      assert.equal((await sim(t, cwd, ...flags)).password, 'my password');
      assert.equal(readFileSync(join(cwd, 'state/.gitignore'), 'utf8'), '*\n');
    },
  );
}

for (const [engine, skip, board] of [
  ['lua', SLOW, 'nodemcu-esp8266'],
  ['jerry', JERRY.skip, 'pico-w'],
]) {
  test(`sim --engine ${engine} takes ${board}, and serves the stock firmware`, { skip }, async (t) => {
    const { url } = await sim(t, newFolder(), '--engine', engine);
    const status = await until(() =>
      fetch(`${url}/status`).then(
        (reply) => reply.json(),
        () => undefined,
      ),
    );
    assert.equal(status.board, board);
    const wrong = await pinroute(['sim', '--engine', engine, '--board', 'esp32']);
    assert.deepEqual([wrong.code, wrong.output], [1, 'esp32 runs Espruino, so its engine is node or espruino.\n']);
  });
}

test('it rebuilds when a source file or pinroute.json changes, and outlives a mistake', { skip: SLOW }, async (t) => {
  const cwd = newFolder();
  // As many editors save.
  const save = (file, text) => (writeFileSync(join(cwd, 'new'), text), renameSync(join(cwd, 'new'), join(cwd, file)));
  save('word.ts', 'export const word = "one";');
  save(
    'app.ts',
    `import { serve } from 'pinroute'; import { gpio } from 'pinroute/gpio'; import { word } from './word';
    serve({ use: [gpio()], routes: { 'GET /': () => word } });`,
  );
  const { running, url } = await sim(t, cwd, 'app.ts');
  const serves = (path, text) =>
    until(async () =>
      (
        await fetch(url + path).then(
          (reply) => reply.text(),
          () => '',
        )
      ).includes(text),
    );

  save('word.ts', 'export const word = new WeakMap();');
  await until(() => /word\.ts:1:\d+: Espruino has no WeakMap[^]*goes on with the last build/.test(running.output));
  await serves('/', 'one');
  save('word.ts', 'export const word = "two";');
  await serves('/', 'two');
  save('pinroute.json', '{ "pins": { "pump": { "pin": 18, "mode": "output" } } }');
  await serves('/gpio', 'pump');
});

test(
  "the simulator's page shows pins, presses inputs, switches networks and cuts the power",
  { skip: noBrowser || SLOW },
  async (t) => {
    const cwd = newFolder();
    copyFileSync(ownPath('examples/garage/pinroute.json'), join(cwd, 'pinroute.json'));
    const { url, panel, password } = await sim(t, cwd, '--network', 'Home:correct horse', '--network', '<b>Café</b>');
    const call = async (path, method, body) =>
      (await fetch(url + path, { method, body, headers: { Authorization: `Bearer ${password}` } })).json();
    const page = await openPage(t, panel, { viewport: { width: 700, height: 760 } });
    const sees = (text) => page.getByText(text).waitFor();

    await call('/gpio/fan', 'PUT', '0.4');
    await page.getByLabel('Level of GPIO 32').getByText('40%').waitFor();
    await page.getByLabel('Hold GPIO 33').hover();
    await page.mouse.down();
    await until(async () => (await call('/gpio/closed')).value === 1);
    await page.mouse.up();
    await until(async () => (await call('/gpio/closed')).value === 0);
    await page.getByRole('slider', { name: 'GPIO 34' }).fill('70');
    await until(async () => (await call('/gpio/daylight')).value === 0.7);

    await call('/wifi', 'PUT', 'ssid=Home&password=correct+horse');
    await sees('Station: on Home');
    await sees('<b>Café</b>');
    await shoot(page, 'simulator');
    await page.getByRole('checkbox', { name: 'Home' }).click();
    await sees('Station: off');

    await page.getByRole('button', { name: 'Cut the power' }).click();
    await sees('Power on');
    await assert.rejects(call('/gpio'));
    await page.getByRole('button', { name: 'Power on' }).click();
    await page.getByLabel('Level of GPIO 32').getByText('low').waitFor();
    assert.deepEqual(page.problems, []);

    const { port, host } = new URL(panel);
    for (const fields of ['Host: evil.example:80', `Host: ${host}\r\nOrigin: http://evil.example`]) {
      assert.equal((await ask({ port }, `POST /power/0 HTTP/1.1\r\n${fields}\r\n\r\n`)).status, 403);
    }
  },
);

test(
  'the power can be cut while a connection is being handed over',
  { skip: REAL.skip, timeout: 60_000 },
  async (t) => {
    const { board } = await boot(REAL, 'examples/hello.ts');
    t.after(() => board.stop());
    (await board.engine.connect()).destroy();
    const connecting = board.engine.connect();
    await turn();
    // The socket is sent meanwhile, and nobody is left to acknowledge it.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
    await Promise.all([board.powerOff(), connecting.then((socket) => socket.destroy(), String)]);
    await board.powerOn();
    assert.equal((await fetch(`${board.url}/hello/you`)).status, 200);
  },
);
