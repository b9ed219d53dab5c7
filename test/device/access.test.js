import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { ask, get, until } from '../support/client.js';
import { device, HOME } from '../support/device.js';
import { extra, LUA_51, MODEL, MODEL_8266, onEach, REAL } from '../support/lanes.js';
import { withSameChecksum } from '../support/random.js';

const basic = (pair) => `Authorization: Basic ${btoa(pair)}`;
const ROUTES = [
  'GET /',
  'GET /gpio',
  'POST /gpio/2/toggle',
  'GET /events',
  'GET /status',
  'GET /wifi',
  'GET /wifi/scan',
  'PUT /wifi',
  'DELETE /wifi',
  'POST /login',
  'OPTIONS /gpio',
  'GET /nothing',
];

describe('who gets in', () => {
  onEach([MODEL, extra(MODEL_8266), REAL, LUA_51], undefined, (running) => {
    const tools = device(running);
    const { radio, pins, advance, call, join, bearer } = tools;
    const status = async (...fields) => (await call('GET /gpio', '', ...fields)).status;
    const withHost = async (host) =>
      (await ask(running.board, get('/gpio', bearer()).replace('192.168.4.1', host))).status;
    let guesses = 0;
    const guess = () => `Authorization: Bearer guess ${++guesses}`;
    tools.startFresh();

    test('on a network, every route needs the password, and / gives the login page', async () => {
      assert.equal(await status(), 200);
      await join(HOME);
      for (const route of ROUTES) {
        const { status, headers } = await call(route, '', 'Accept-Encoding: gzip');
        assert.deepEqual(
          [status, headers['set-cookie'], headers['content-type'].includes('html')],
          [401, undefined, route === 'GET /'],
          route,
        );
      }
      assert.deepEqual(pins().trace, []);
    });

    test('Bearer, Basic with any user, and the cookie get in', async () => {
      await join(HOME);
      const { password } = running.identity;
      const { headers } = await call('POST /login', '', bearer());
      assert.match(headers['set-cookie'], /; HttpOnly; SameSite=Strict/);
      assert.ok(!headers['set-cookie'].includes(password));
      const cookie = headers['set-cookie'].split(';')[0];
      for (const field of [
        bearer(),
        `authorization: bEaReR ${password}`,
        basic(`:${password}`),
        basic(`me:${password}`),
        `Cookie: a=1; ${cookie}; b=2`,
      ]) {
        assert.equal(await status(field), 200, field);
      }
    });

    test('nothing but the whole password or token does', async () => {
      await join(HOME);
      const { password, token } = running.identity;
      const near = (secret) => [
        '',
        secret.slice(0, -1),
        `${secret}x`,
        secret + secret,
        `x${secret.slice(1)}`.replace(secret, 'y'),
        secret.toUpperCase(),
      ];
      const fields = [
        ...near(password).map((text) => `Authorization: Bearer ${text}`),
        ...[
          password,
          `Digest ${password}`,
          `Bearer ${token}`,
          'Basic',
          'Basic !!!!',
          'Basic AA======',
          'Basic A===',
        ].map((text) => `Authorization: ${text}`),
        basic(password),
        basic(`${password}:`),
        ...[...near(token), password].map((text) => `Cookie: pinroute=${text}`),
        `Cookie: xpinroute=${token}`,
      ];
      for (const field of fields) {
        assert.equal(await status(field), 401, field);
        await advance(11);
      }
    });

    test('five wrong passwords put the brake on, the cookie still works, and time lifts it', async () => {
      await join(HOME);
      // In real time one of them may be forgiven meanwhile.
      let tries = 0;
      while ((await status(guess())) === 401) assert.ok(++tries < 10);
      assert.ok(tries >= 5);
      await until(async () => (await status(guess())) === 429 && (await status(bearer())) === 429);
      assert.equal(await status(`Cookie: pinroute=${running.identity.token}`), 200);
      let refusal;
      await until(async () => (refusal = await call('GET /gpio', '', guess())).status === 429);
      assert.equal(refusal.headers['retry-after'], '10');
      await advance(10.1);
      assert.equal(await status(bearer()), 200);
    });

    test('scripts that poll with old passwords never keep the owner out', async () => {
      await join(HOME);
      const scripts = [];
      for (let count = 1; count <= 8; count++) {
        scripts.push(count % 2 ? `Authorization: Bearer old ${count}` : basic(`script:old ${count}`));
        // Four may come at once.
        if (count > 4) await advance(10.1);
        for (const script of [...scripts, ...scripts]) assert.equal(await status(script), 401, script);
        assert.equal((await call('POST /login', '', bearer())).status, 204);
        assert.equal((await call('GET /firmware', '', bearer())).status, 200);
      }
    });

    test('repeats between guesses buy no more of them, and the brake does not tell which were tried', async () => {
      await join(HOME);
      const old = 'Authorization: Bearer an old one';
      let tries = 0;
      while ((await status(old)) === 401 && (await status(guess())) === 401) assert.ok(++tries < 10);
      await until(async () => (await status(guess())) === 429 && (await status(old)) === 429);
    });

    test('a caller that has got in is asked again once the state changes, and vouches for nobody else', async () => {
      const toggle = async (...fields) => (await call('POST /gpio/2/toggle', '', ...fields)).status;
      const foreign = [bearer(), 'Origin: http://evil.example'];
      assert.deepEqual([await toggle(), await toggle()], [200, 200]);
      await join(HOME);
      assert.deepEqual([await toggle(), await toggle(bearer()), await toggle(bearer())], [401, 200, 200]);
      assert.deepEqual([await status(...foreign), await status(...foreign), await toggle(...foreign)], [200, 200, 403]);
      assert.notEqual(await toggle(withSameChecksum(bearer(), bearer().length - 7)), 200);
      // These take the place of those that got in.
      for (let count = 0; count < 16; count++) assert.equal(await toggle(`X-Caller: ${count >> 1}`), 401);
    });

    test('the brake holds for a caller that has got in before', async () => {
      await join(HOME);
      assert.deepEqual([await status(bearer()), await status(bearer())], [200, 200]);
      await until(async () => (await status(guess())) === 429 && (await status(bearer())) === 429);
    });

    test('nobody gets in without it while the board is reachable from another network, at any moment', async () => {
      let checks = 0;
      const watch = async () => {
        for (let step = 0; step < 20; step++) {
          const wasReachable = radio().station;
          const answer = await status();
          if (wasReachable && radio().station) assert.equal(answer, 401, `check ${++checks}`);
          await advance(0.15);
        }
      };
      await call('PUT /wifi', HOME);
      assert.equal(await status(), 401);
      await watch();
      await running.board.powerCycle();
      assert.equal(await status(), 401);
      await watch();
      await call('DELETE /wifi', '', bearer());
      await watch();
      assert.equal(await status(), 200);
      assert.ok(checks >= 2);

      // A driver may join by itself, and say so later or never.
      radio().station = { ssid: 'Home', ip: '192.168.10.42' };
      assert.equal(await status(), 401);
    });

    test('only an address, localhost or one of its names is served', async () => {
      await join(HOME);
      const { name } = running.identity;
      for (const host of [
        '10.0.0.5:80',
        '[fe80::1]',
        'localhost:8080',
        name,
        `${name.toUpperCase()}.local`,
        `${name}.local.:80`,
      ]) {
        assert.equal(await withHost(host), 200, host);
      }
      for (const host of [
        'evil.example',
        `${name}.evil.example`,
        `x${name}.local`,
        '1.2.3.4.evil.example',
        'localhost.evil.example',
      ]) {
        assert.equal(await withHost(host), 403, host);
      }
    });

    test('a write from another site gets 403, even with the cookie', async () => {
      await join(HOME);
      const cookie = `Cookie: pinroute=${running.identity.token}`;
      for (const origin of ['http://evil.example', 'null', 'http://192.168.4.1:81', 'https://192.168.4.1']) {
        for (const route of ['POST /gpio/2/toggle', 'DELETE /wifi'])
          assert.equal((await call(route, '', cookie, `Origin: ${origin}`)).status, 403);
      }
      assert.deepEqual(pins().trace, []);
      assert.equal((await call('POST /gpio/2/toggle', '', cookie, 'Origin: http://192.168.4.1')).status, 200);
    });

    test('a 4 KB cookie of another program is not in the way', async () => {
      const huge = `Cookie: a=${'c'.repeat(4096)}`;
      assert.equal((await call('POST /gpio/2/toggle', '', huge)).status, 200);
      await join(HOME);
      assert.deepEqual([await status(huge, bearer()), await status(huge)], [200, 401]);
      // Nor can its size hide an Origin.
      assert.equal((await call('POST /gpio/2/toggle', '', bearer(), `Origin: http://${'e'.repeat(2000)}`)).status, 431);
    });
  });
});

describe('an app that turns guards off by name', () => {
  onEach([MODEL], 'test/apps/unguarded.ts', (running) => {
    const tools = device(running);
    tools.startFresh();

    test('it keeps the others, on its own routes too', async () => {
      await tools.join(HOME);
      assert.equal((await tools.call('POST /own', '', 'Origin: http://dashboard.example', tools.bearer())).status, 200);
      const { status, headers } = await tools.call('POST /own');
      assert.deepEqual([status, headers['www-authenticate']], [401, 'Basic realm="pinroute"']);
    });
  });
});

describe('with cors()', () => {
  onEach([MODEL], 'test/apps/shared.ts', (running) => {
    const tools = device(running);
    const FRIEND = 'Origin: https://friend.example';
    const status = async (...args) => (await tools.call(...args)).status;

    test('a named site passes the Origin guard with its methods, and still needs the password', async () => {
      assert.equal(await status('POST /gpio/2/toggle', '', FRIEND), 200);
      assert.equal(await status('DELETE /gpio/2', '', FRIEND), 403);
      assert.equal(await status('POST /gpio/2/toggle', '', 'Origin: https://evil.example'), 403);
      assert.equal(await status('GET /grouped'), 500);
      assert.match(running.log.at(-1), /cannot go in a group/);

      tools.radio().addRouter(HOME);
      await tools.join(HOME);
      assert.equal(await status('OPTIONS /gpio/2/toggle', '', FRIEND, 'Access-Control-Request-Method: POST'), 204);
      assert.equal(await status('POST /gpio/2/toggle', '', FRIEND), 401);
      assert.equal(await status('POST /gpio/2/toggle', '', FRIEND, tools.bearer()), 200);
    });
  });
});
