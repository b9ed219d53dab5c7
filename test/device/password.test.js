import assert from 'node:assert/strict';
import { afterEach, describe, test } from 'node:test';
import { crc32 } from 'node:zlib';
import { checkPassword } from '../../scripts/flash/identity.ts';
import { until } from '../support/client.js';
import { device, filesOf, HOME } from '../support/device.js';
import {
  extra,
  JERRY,
  LUA_51,
  LUA_53,
  MODEL,
  SIZED_8266,
  SIZED_VM,
  MODEL_PICO,
  onEach,
  REAL,
} from '../support/lanes.js';

const NEW = 'a "new" one: \\ & +%41';
const bearerOf = (password) => `Authorization: Bearer ${password}`;
const cookieOf = ({ headers }) => `Cookie: ${headers['set-cookie'].split(';')[0]}`;

describe('a new password', () => {
  onEach(
    [MODEL, REAL, LUA_51, MODEL_PICO, ...[SIZED_8266, SIZED_VM, LUA_53, JERRY].map(extra)],
    undefined,
    (running) => {
      const tools = device(running);
      const { radio, advance, call, join, bearer } = tools;
      const status = async (...fields) => (await call('GET /gpio', '', ...fields)).status;
      const logIn = async () => cookieOf(await call('POST /login', '', bearer()));
      async function change(password) {
        const response = await call('PUT /password', { password }, bearer());
        if (response.status === 204) running.identity = { ...running.identity, password };
        return response;
      }
      let changes = 0;
      tools.startFresh();
      afterEach(async () => {
        await advance(60);
        assert.equal((await change(`password ${++changes}`)).status, 204);
      });

      test('ends the old one, every cookie and every stream, keeps the caller in, and outlasts a restart', async () => {
        await join(HOME);
        const cookie = await logIn();
        const old = [bearer(), cookie, cookie.replace(running.identity.name, 'pinroute')];
        // Twice, so that the board knows these callers.
        for (const field of [...old, ...old]) assert.equal(await status(field), 200, field);
        const stream = await tools.subscribe();

        const response = await change(NEW);
        assert.equal(response.status, 204);
        assert.match(response.headers['set-cookie'], /; HttpOnly; SameSite=Strict/);
        await until(() => stream.socket.readableEnded || stream.socket.destroyed);
        const answers = async () => {
          const statuses = [];
          for (const field of [cookieOf(response), bearerOf(NEW), ...old.toReversed()])
            statuses.push(await status(field));
          return statuses;
        };
        assert.deepEqual(await answers(), [200, 200, 401, 401, 401]);
        await running.board.powerCycle();
        await advance(8);
        assert.deepEqual(await answers(), [200, 200, 401, 401, 401]);
      });

      test('is in both files of the record, in format 1', async () => {
        const token = cookieOf(await change(NEW)).split('=')[1];
        const files = await filesOf(running.board).read(/pinroute.id/);
        assert.equal(files.length, 2);
        for (const file of files) {
          const [, sum, json] = /^(\d+) (.*)$/.exec(file);
          const { format, value } = JSON.parse(json);
          assert.deepEqual(
            [+sum, format, value],
            [crc32(json), 1, { name: running.identity.name, password: NEW, token }],
          );
        }
      });

      test('may be the same one, which ends the cookies alone', async () => {
        await join(HOME);
        const cookie = await logIn();
        assert.equal((await change(running.identity.password)).status, 204);
        assert.deepEqual([await status(cookie), await status(bearer())], [401, 200]);
      });

      for (const place of ['on the access point', 'on a network']) {
        test(`needs the present one ${place}, and a wrong one counts as a guess`, async () => {
          if (place === 'on a network') await join(HOME);
          const cookie = await logIn();
          const attempt = async (...fields) => (await call('PUT /password', { password: NEW }, ...fields)).status;
          assert.deepEqual([await attempt(), await attempt(cookie)], [401, 401]);
          assert.equal(await attempt(bearerOf(cookie.split('=')[1])), 401);
          assert.equal(await attempt(bearer(), 'Origin: http://other.example'), 403);
          let guesses = 1;
          while ((await attempt(cookie, bearerOf(`guess ${guesses}`))) === 401) assert.ok(++guesses < 10);
          assert.ok(guesses >= 5);
          assert.equal(await status(cookie), 200);
        });
      }

      test('lets the owner in while scripts go on with the old one, or have had the new one early', async () => {
        await join(HOME);
        const scripts = [bearer(), `Authorization: Basic ${btoa(`x:${running.identity.password}`)}`, bearerOf('older')];
        // One more would put the brake on.
        for (const wrong of [NEW, 'older', 'a slip', 'another']) assert.equal(await status(bearerOf(wrong)), 401);
        assert.equal((await change(NEW)).status, 204);
        for (let round = 0; round < 4; round++) {
          for (const script of scripts) assert.equal(await status(script), 401, script);
          assert.equal((await call('POST /login', '', bearerOf(NEW))).status, 204);
        }
      });

      test('follows the rule of flash', async () => {
        await join(HOME);
        const lengths = [0, 7, 8, 62, 63].map((length) => 'x'.repeat(length));
        const odd = [' leading space', 'trailing space ', 'line end\n', 'a\ttabulator', 'nul\0inside', 'del\x7finside'];
        for (const password of [...lengths, ...odd, 'pässwörter', '12345678', '~      !']) {
          const { status, data } = await change(password);
          if (status === 204) checkPassword(password);
          else {
            assert.throws(() => checkPassword(password), undefined, password);
            assert.match(`${status} ${data.error}`, /^400 .*8 to 62 printable/);
          }
        }
        for (const body of ['', {}, { password: 123456789 }, { password: NEW, old: 'x' }, 'a bare password'])
          assert.equal((await call('PUT /password', body, bearer())).status, 400);
        assert.equal(await status(bearer()), 200);
        assert.equal((await call('PUT /password', 'password=from+a+form', bearer())).status, 204);
        running.identity = { ...running.identity, password: 'from a form' };
        assert.equal(await status(bearer()), 200);
      });

      test("becomes the access point's key at once", async () => {
        assert.equal(radio().accessPoint.password, running.identity.password);
        await change(NEW);
        await advance(8);
        assert.deepEqual([radio().accessPoint.ssid, radio().accessPoint.password], [running.identity.name, NEW]);
        assert.equal(await status(), 200);
      });

      test('ends an access point that lingers after joining, and is the key of the next', async () => {
        await join(HOME);
        await change(NEW);
        await advance(2);
        assert.deepEqual([radio().accessPoint, (await tools.link()).state], [undefined, 'joined']);
        await call('DELETE /wifi', '', bearer());
        await advance(8);
        assert.equal(radio().accessPoint.password, NEW);
      });

      test('logging out has the browser drop its cookie, under either name', async () => {
        await join(HOME);
        const { status, headers } = await call('POST /logout', '', await logIn());
        assert.equal(status, 204);
        for (const name of [running.identity.name, 'pinroute'])
          assert.ok(headers['set-cookie'].includes(`${name}=; Max-Age=0`), headers['set-cookie']);
      });
    },
  );
});
