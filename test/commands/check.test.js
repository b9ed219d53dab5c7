// `pinroute check`, against the simulator.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { test } from 'node:test';
import { pinroute } from '../support/command.js';
import { HOME } from '../support/device.js';
import { boot, extra, LUA_51, MODEL, MODEL_8266, NODE, onEach, PICO_LANES, REAL, SLOW } from '../support/lanes.js';

const check = (url, ...args) => pinroute(['check', url, ...args], { env: { ...process.env, PINROUTE_PASSWORD: '' } });
const edges = (board) => board.hardware.pins.trace.length;

onEach([REAL, ...[LUA_51, MODEL_8266, ...PICO_LANES].map(extra)], undefined, (running) => {
  test('the stock firmware passes, and no pin moves', async () => {
    const { board } = running;
    await board.engine.advance(1000);
    const before = edges(board);
    const { code, output } = await check(board.url);
    assert.equal(code, 0, output);
    assert.match(output, new RegExp(`^board: ${running.lane.board}, pinroute \\d`, 'm'));
    assert.match(output, /^1[45] passed, 0 failed/m);
    assert.equal(edges(board), before);
  });
});

onEach([MODEL], undefined, (running) => {
  test('the named pin moves over and back', async () => {
    const { board } = running;
    const before = edges(board);
    assert.match((await check(board.url, '--pin', 'led')).output, /^ok +a pin switches/m);
    assert.deepEqual(
      board.hardware.pins.trace.slice(before).map(({ pin, level }) => `${pin}=${level}`),
      ['2=1', '2=0'],
    );
  });

  test('a joined board needs its password, and the report has no secrets', async () => {
    const { board, identity } = running;
    board.hardware.radio.addRouter(HOME);
    await fetch(`${board.url}/wifi`, { method: 'PUT', body: JSON.stringify(HOME) });
    await board.engine.advance(8000);
    assert.match((await check(board.url)).output, /asks for its password/);
    const { code, output } = await check(board.url, '--password', identity.password);
    assert.equal(code, 0, output);
    assert.match(output, /told: joined/);
    for (const secret of [identity.password, HOME.ssid, '127.0.0.1']) assert.ok(!output.includes(secret), secret);
  });
});

test('what an app does not have is skipped', { skip: SLOW }, async (t) => {
  const { board } = await boot(NODE, 'examples/hello.ts');
  t.after(() => board.stop());
  const { code, output } = await check(board.url);
  assert.equal(code, 0, output);
  assert.match(output, /^skip +the pins are listed: the app has no \/gpio/m);
});

test('a server that misbehaves fails, and one that is gone is named', { skip: SLOW }, async () => {
  const server = createServer((req, res) => res.writeHead(404, { Connection: 'close', 'Content-Length': 0 }).end());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${server.address().port}`;
  const { code, output } = await check(host).finally(() => server.close());
  assert.equal(code, 1);
  assert.match(output, /^FAIL +keep-alive[^]*^FAIL +a huge body gets 413: status 404/m);
  assert.match((await check(host)).output, /No board answers at 127\.0\.0\.1:\d+ \(ECONNREFUSED\)/);
});
