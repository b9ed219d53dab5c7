// Each example, through `pinroute/testing`, as its page in the docs says that it behaves.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import WebSocket from 'ws';
import '../../examples/heating.test.js';
import { loadBoard } from '../../scripts/boards.ts';
import { ownPath } from '../../scripts/paths.ts';
import { startBoard } from '../../scripts/testing/start.ts';
import { noBrowser, openPage } from '../support/browser.js';
import { buildOnce } from '../support/builds.js';
import { until } from '../support/client.js';
import { QUICK, REAL, SLOW } from '../support/lanes.js';

async function example(t, name, options) {
  const board = await startBoard(name && ownPath(`examples/${name}`), options);
  t.after(() => board.stop());
  return Object.assign(board, { text: async (...args) => (await board.fetch(...args)).text() });
}

async function join(board, path) {
  const socket = Object.assign(new WebSocket(board.url + path), { heard: [] });
  socket.on('message', (data, isBinary) => socket.heard.push(isBinary ? [...data] : `${data}`)).on('error', () => {});
  await once(socket, 'open');
  return socket;
}

test("the examples' relays and the stock firmware's LED draw no warning", { skip: SLOW }, async () => {
  for (const app of [ownPath('examples/gate.ts'), ownPath('examples/remote/relay.ts'), undefined])
    assert.deepEqual((await buildOnce({ app, board: loadBoard('esp32') })).warnings, []);
  assert.deepEqual((await buildOnce({ board: loadBoard('esp8266') })).warnings, []);
});

test('echo', { skip: QUICK }, async (t) => {
  const socket = await join(await example(t, 'echo.ts'), '/ws');
  for (const data of ['é', Buffer.from([0, 255])]) socket.send(data);
  await until(() => socket.heard.length === 2);
  assert.deepEqual(socket.heard, ['é', [0, 255]]);
});

test('chat', { skip: SLOW }, async (t) => {
  const board = await example(t, 'chat.ts');
  const [ann, bo] = [await join(board, '/chat/Ann'), await join(board, '/chat/Bo')];
  bo.send('hello');
  await until(() => ann.heard.length === 2);
  assert.deepEqual([ann.heard, bo.heard], [['Bo is here', 'hello'], []]);
});

test('streams', { skip: SLOW }, async (t) => {
  const board = await example(t, 'streams.ts');
  assert.match(await board.text('/squares.csv'), /^1,1\n2,4\n[^]*\n100,10000\n$/);
  assert.match(await board.text('/squares'), /^{"n":1,"square":1}\n.*\n{"n":3,"square":9}\n$/);
  const starts = { '/ticks': 'event: tick\nid: 8\ndata: {"tick":8}\n\n', '/dial': '<circle r="10"/>' };
  for (const [path, wanted] of Object.entries(starts)) {
    const reader = (await board.fetch(path, { headers: { 'Last-Event-ID': '7' } })).body.getReader();
    await board.advance(1000);
    for (let text = ''; !text.includes(wanted);) text += Buffer.from((await reader.read()).value);
    await reader.cancel();
  }
});

test('uploads', { skip: SLOW }, async (t) => {
  const board = await example(t, 'uploads.ts');
  const body = new FormData();
  body.append('file', new Blob(['x'.repeat(30_000)]), 'photo.jpg');
  for (const tag of ['cat', 'garden']) body.append('tag', tag);
  assert.equal(await board.text('/files', { method: 'POST', body }), '["cat","garden"]');
  await board.fetch('/files/note', { method: 'PUT', body: 'hi' });
  await board.powerCycle();
  assert.deepEqual([await board.text('/files/note'), (await board.text('/files/photo.jpg')).length], ['hi', 30_000]);
});

test('site, in Chromium', { skip: noBrowser || SLOW }, async (t) => {
  const page = await openPage(t, `${(await example(t, 'site/app.ts')).url}/some/deep/link`);
  await page.getByText('Hello from the board').waitFor();
  assert.deepEqual(page.problems, []);
});

test('guestbook, in Chromium', { skip: noBrowser || SLOW }, async (t) => {
  const page = await openPage(t, (await example(t, 'guestbook.ts')).url);
  await page.fill('input', '<i>Zoë</i>');
  await page.click('button');
  await page.getByText('Hello, <i>Zoë</i>').waitFor();
  assert.match(
    await page.evaluate('fetch("/theme?to=dark", { method: "POST" }).then((r) => r.text())'),
    /class="dark"/,
  );
});

test('api', { skip: SLOW }, async (t) => {
  const board = await example(t, 'api.ts');
  const headers = { Authorization: 'Bearer choose-a-long-token', Origin: 'https://dashboard.example' };
  assert.equal((await board.fetch('/api/me', { headers })).headers.get('access-control-allow-origin'), headers.Origin);
  assert.equal(await board.text('/admin'), 'Error 401: send a user name and password by Basic\n');
  assert.equal(await board.text('/x'), 'There is no /x\n');
  assert.match(board.log.at(-1), /^warn GET "\/x" 404/);
});

test('night', { skip: SLOW }, async (t) => {
  const board = await example(t, 'night.ts');
  assert.equal(await board.text('/close', { method: 'POST' }), 'Back in a minute\n');
  await board.advance(1000);
  await assert.rejects(board.fetch('/'));
  await board.advance(60_000);
  assert.equal((await board.fetch('/')).status, 404);
});

test('sensor', { skip: SLOW }, async (t) => {
  const board = await example(t, 'sensor.ts');
  const reading = board.text('/sensor/2');
  await until(async () => JSON.parse(await board.text('/status')).jobs.sensor.running === 1);
  assert.equal(await reading, '{"celsius":22}');
});

test('a test board has pins, a radio and a password, on the real interpreter too', { skip: REAL.skip }, async (t) => {
  const board = await example(t, 'gate.ts', { engine: 'espruino', password: 'open sesame' });
  await board.setLevel(4, 0);
  assert.equal(JSON.parse(await board.text('/gpio/closed')).value, 1);
  board.addNetwork('Café', 'correct horse');
  await board.fetch('/wifi', { method: 'PUT', body: '{"ssid":"Café","password":"correct horse"}' });
  await board.advance(8000);
  assert.equal((await board.fetch('/gpio')).status, 401);
  assert.equal((await board.fetch('/gpio', { headers: { Authorization: 'Bearer open sesame' } })).status, 200);
});

test('a test board says why an app does not start', async () => {
  await assert.rejects(startBoard(ownPath('test/apps/broken.ts')), /threw while it was starting: .*"GET \/\*\/a"/);
  await assert.rejects(startBoard('missing.ts'), /There is no file missing\.ts/);
  await assert.rejects(startBoard(undefined, { engine: 'v9' }), /no engine "v9"/);
});
