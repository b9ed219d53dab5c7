// The names by which a board may be called, directly and through a proxy.
import assert from 'node:assert/strict';
import { before, describe, test } from 'node:test';
import { ask, Client, get, until } from '../support/client.js';
import { device, HOME } from '../support/device.js';
import { LUA_51, MODEL, onEach, REAL } from '../support/lanes.js';

const config = { hostname: 'garage', hosts: ['door.example.net', 'nas'], warnings: [] };

describe('a board with further names', () => {
  const suite = (running) => {
    const tools = device(running);
    const { call, bearer } = tools;
    const withHost = (host) => ask(running.board, get('/gpio', bearer()).replace('192.168.4.1', host));
    const from = (origin) => call('POST /gpio/2/toggle', '', bearer(), `Origin: ${origin}`);
    before(async () => {
      tools.radio().addRouter(HOME);
      await tools.advance(1);
      await tools.join(HOME);
    });

    test('it serves its name under private suffixes, and the names in hosts', async () => {
      const suffixes = ['local', 'lan', 'home', 'home.arpa', 'localdomain', 'internal', 'fritz.box', 'LAN.:80'];
      for (const host of [...suffixes.map((suffix) => `garage.${suffix}`), 'Door.Example.net:8443', 'nas', 'nas.'])
        assert.equal((await withHost(host)).status, 200, host);

      const nearOwn = ['garage.box', 'garage.arpa', 'garage.land', 'garage.lan.example', 'garage2.lan', 'shed.lan'];
      for (const host of [...nearOwn, 'example.net', 'x.door.example.net', 'door.example.ne', 'nas.example', '.']) {
        const { status, body } = await withHost(host);
        assert.equal(status, 403, host);
        assert.ok(JSON.parse(body).error.startsWith(`unknown Host ${host};`), body);
        assert.match(JSON.parse(body).error, /"hosts" in pinroute\.json/);
      }
    });

    test('a page under a name in hosts may write, with either scheme and any port', async () => {
      for (const origin of ['https://door.example.net', 'http://door.example.net', 'https://NAS:8443'])
        assert.equal((await from(origin)).status, 200, origin);
      for (const origin of ['https://door.example.net.example', 'https://example.net', 'ftp://nas', 'nas', 'http://']) {
        const { status, data } = await from(origin);
        assert.equal(status, 403, origin);
        assert.ok(data.error.endsWith(`if ${origin} is yours, add its name to "hosts" in pinroute.json`), data.error);
      }
    });

    test('its cookie has a name of its own and no path, and one of an earlier release still gets in', async () => {
      const { name, token } = running.identity;
      const { headers } = await call('POST /login', '', bearer());
      assert.equal(headers['set-cookie'], `${name}=${token}; Max-Age=31536000; HttpOnly; SameSite=Strict`);
      const status = async (cookies) => (await call('GET /gpio', '', `Cookie: ${cookies}`)).status;
      assert.equal(await status(`pinroute=other; pinroute-0000=other; bare; ${name}=${token}`), 200);
      assert.equal(await status(`pinroute=${token}`), 200);
      assert.equal(await status(`pinroute-0000=${token}; ${token}`), 401);
    });

    test('it sends events over HTTP/1.0, and asks nginx not to hold them back', async (t) => {
      const client = await Client.open(running.board);
      t.after(() => client.close());
      client.send(get('/events', bearer()).replace('HTTP/1.1', 'HTTP/1.0'));
      await until(() => client.received.includes('event: wifi'));
      assert.match(client.received, /\r\nX-Accel-Buffering: no\r\n/);
    });
  };
  onEach([MODEL, REAL, LUA_51], undefined, suite, { config });
});
