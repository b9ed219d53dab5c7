import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { beforeEach, describe, test } from 'node:test';
import { promisify } from 'node:util';
import { ownPath } from '../../scripts/paths.ts';
import { findProgram } from '../../sim/real/locate.ts';
import { noBrowser, openPage } from '../support/browser.js';
import { device, HOME } from '../support/device.js';
import { extra, JERRY, LUA_51, MODEL, MODEL_8266, MODEL_PICO, onEach, REAL, withQuick } from '../support/lanes.js';

const BEARER = 'Bearer realm="pinroute"';
const BOTH = `Basic realm="pinroute", ${BEARER}`;
const FIREFOX = 'User-Agent: Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0';
const POWERSHELL = 'User-Agent: Mozilla/5.0 (Windows NT; Windows NT 10.0; en-US) WindowsPowerShell/5.1.19041.1';
const URLLIB = `
import sys, urllib.request as r
passwords = r.HTTPPasswordMgrWithDefaultRealm()
passwords.add_password(None, sys.argv[1], 'x', sys.argv[2])
opener = r.build_opener(r.ProxyHandler({}), r.HTTPBasicAuthHandler(passwords))
print(opener.open(r.Request(sys.argv[1], b'1', method='PUT')).read().decode())`;

const missing = (program) => !findProgram(program) && `put ${program} on the PATH`;
const run = async (program, ...args) => (await promisify(execFile)(program, args, { timeout: 100_000 })).stdout;

function joined(running) {
  const tools = device(running);
  tools.startFresh();
  let pin;
  beforeEach(async () => {
    pin = (await tools.call('GET /gpio')).data[0].name;
    await tools.join(HOME);
  });
  return { ...tools, pinUrl: () => new URL(`/gpio/${pin}`, running.board.url).href };
}

describe('clients that wait for a challenge', () => {
  onEach([MODEL, MODEL_8266, REAL, LUA_51, MODEL_PICO, extra(JERRY)], undefined, (running) => {
    const { call, pinUrl } = joined(running);

    test('all but browsers are offered Basic, also where header lines have been dropped', async () => {
      const filler = `X-Filler: ${'x'.repeat(running.limits.buffer)}`;
      for (const [offer, ...fields] of [
        [BOTH],
        [BOTH, POWERSHELL, 'Accept-Encoding: gzip'],
        [BOTH, 'Accept-Encoding: identity', filler],
        [BEARER, FIREFOX],
        [BEARER, 'accept-language: de'],
        [BEARER, FIREFOX, 'Accept-Language: de', 'Accept-Encoding: gzip, deflate', filler],
        [BEARER, filler, FIREFOX, 'Accept-Language: de', 'Accept-Encoding: gzip, deflate'],
      ]) {
        for (const route of ['GET /', 'GET /events']) {
          const { status, headers } = await call(route, '', ...fields);
          assert.deepEqual([status, headers['www-authenticate']], [401, offer], `${route} ${fields}`);
        }
      }
    });

    test('wget gets in', { skip: missing('wget') }, async () => {
      const wget = (password, ...args) =>
        run(
          'wget',
          '--no-config',
          '--no-proxy',
          '-qO-',
          '-t1',
          '--user=x',
          `--password=${password}`,
          ...args,
          pinUrl(),
        );
      const { password } = running.identity;
      await assert.rejects(wget('a wrong one'), { code: 6 });
      assert.equal(JSON.parse(await wget(password)).value, 0);
      assert.equal(JSON.parse(await wget(password, '--method=PUT', '--body-data=1')).value, 1);
    });

    test(
      "Python's urllib gets in, also after its repeats of a wrong password",
      { skip: missing('python3') },
      async () => {
        const put = (password) => run('python3', '-c', URLLIB, pinUrl(), password);
        await assert.rejects(put('a wrong one'), /HTTP Error 401/);
        assert.equal(JSON.parse(await put(running.identity.password)).value, 1);
      },
    );
  });
});

describe("Java's clients", { skip: missing('java') || missing('javac') }, () => {
  onEach(withQuick([], [MODEL, MODEL_8266]), undefined, (running) => {
    const { pinUrl } = joined(running);

    test('HttpURLConnection and HttpClient get in', async () => {
      const output = await run('java', ownPath('test/support/Challenged.java'), pinUrl(), running.identity.password);
      const values = output
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).value);
      assert.deepEqual(values, [0, 1]);
    });
  });
});

describe("Chromium's own dialog", { skip: noBrowser }, () => {
  /** Lists the paths for which the browser would show it. */
  async function watchDialogs(page) {
    const asked = [];
    const session = await page.context().newCDPSession(page);
    const answer = (method, details) => session.send(method, details).catch(() => undefined);
    session.on('Fetch.requestPaused', ({ requestId }) => answer('Fetch.continueRequest', { requestId }));
    session.on('Fetch.authRequired', ({ requestId, request }) => {
      asked.push(new URL(request.url).pathname);
      answer('Fetch.continueWithAuth', { requestId, authChallengeResponse: { response: 'CancelAuth' } });
    });
    await session.send('Fetch.enable', { handleAuthRequests: true });
    return asked;
  }
  /** Under a name that is not localhost, a browser sends no `Sec-Fetch-*`. */
  const lanUrl = ({ identity, board }, name = `${identity.name}.lan`) => `http://${name}:${new URL(board.url).port}/`;

  onEach(withQuick([], [MODEL, MODEL_8266]), undefined, (running) => {
    joined(running);

    test('never comes over the page, its calls or its stream', async (t) => {
      const page = await openPage(t, 'about:blank');
      const asked = await watchDialogs(page);
      for (const url of [lanUrl(running), running.board.url]) {
        assert.equal((await page.goto(url)).status(), 401);
        await page.locator('#login').waitFor();
        const outcome = await page.evaluate(`Promise.all([
          isSecureContext,
          fetch('/gpio').then((reply) => reply.status),
          fetch('/login', { method: 'POST', headers: { Authorization: 'Bearer wrong' } }).then((reply) => reply.status),
          new Promise((done) => (new EventSource('/events').onerror = (event) => done(event.target.readyState))),
        ])`);
        assert.deepEqual(outcome, [url === running.board.url, 401, 401, 2]);
      }
      assert.deepEqual(asked, []);
    });
  });

  onEach(withQuick([], [MODEL]), 'test/apps/shared.ts', (running) => {
    const { pins } = joined(running);

    test('comes for an app with no page', async (t) => {
      const page = await openPage(t, 'about:blank');
      const asked = await watchDialogs(page);
      await page.goto(`${lanUrl(running)}gpio`).catch(() => undefined);
      assert.deepEqual(asked, ['/gpio']);
    });

    test("the password that it keeps then is of no use to another site's form", async (t) => {
      const httpCredentials = { username: 'x', password: running.identity.password };
      const page = await openPage(t, `${lanUrl(running)}gpio`, { httpCredentials });
      assert.match(await page.content(), /"value":0/);
      await page.goto(lanUrl(running, 'other.lan'));
      await page.setContent(`<form method=post action="${lanUrl(running)}gpio/2/toggle"><button></form>`);
      const [reply] = await Promise.all([page.waitForResponse(/toggle/), page.getByRole('button').click()]);
      assert.deepEqual([reply.status(), pins().trace], [403, []]);
    });
  });
});
