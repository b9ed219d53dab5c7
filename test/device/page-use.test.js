// The page of a board that is in use: its timed pins, its password, and a proxy in front of it.
import assert from 'node:assert/strict';
import { dirname, join } from 'node:path';
import { before, describe, test } from 'node:test';
import { noBrowser, openPage, shoot } from '../support/browser.js';
import { until } from '../support/client.js';
import { device, GARAGE, HOME } from '../support/device.js';
import { extra, MODEL, onEach, REAL, withQuick } from '../support/lanes.js';
import { certificate, freePort, noNginx, noOpenssl, startNginxWith } from '../support/servers.js';

// Chromium takes every name under localhost for this computer.
const NAME = 'home.localhost';
const config = {
  ...GARAGE,
  hosts: [NAME],
  pins: {
    light: { pin: 4, mode: 'output' },
    up: { pin: 16, mode: 'output', interlock: 'shutter', deadTime: 10000 },
    down: { pin: 17, mode: 'output', interlock: 'shutter', deadTime: 10000 },
    door: { pin: 23, mode: 'output', autoOff: 3000 },
    valve: { pin: 32, mode: 'output', autoOff: 120000 },
    bell: { pin: 33, mode: 'input', pull: 'up', inverted: true },
  },
};

const sees = (page, text) => page.getByText(text).first().waitFor();
const switchOf = (page, name, checked) => page.getByRole('switch', { name, checked });

/** Asked for Basic, a browser puts a dialog over the page. */
async function assertNoDialog(page) {
  const replies = await Promise.all(page.requests.map((request) => request.response()));
  const refusals = replies.filter((reply) => reply?.status() === 401);
  const challenges = await Promise.all(refusals.map((reply) => reply.headerValue('www-authenticate')));
  assert.deepEqual([...new Set(challenges)], ['Bearer realm="pinroute"']);
}

function suite(running) {
  const tools = device(running);
  const { pins, advance } = tools;
  const changesOf = (number) => pins().trace.filter(({ pin }) => pin === number);
  const open = (t, url = running.board.url) => openPage(t, url, { ignoreHTTPSErrors: true });
  const logIn = async (page, password = running.identity.password) => {
    await page.getByLabel('The board’s password').fill(password);
    await page.keyboard.press('Enter');
  };
  tools.startFresh();

  describe('pins', () => {
    test('a short autoOff makes a push button, which a late reply does not leave on', async (t) => {
      const page = await open(t);
      const push = page.getByRole('button', { name: 'Push door' });
      const shown = page.locator('.row', { has: push }).getByRole('status');
      await push.press('Space');
      await shown.getByText('On').waitFor();
      await advance(3);
      await shown.getByText('Off').waitFor();

      const held = new Promise((resolve) =>
        page.route('**/gpio/23', async (route) => {
          const response = await route.fetch();
          resolve(() => route.fulfill({ response }));
        }),
      );
      await push.press('Enter');
      const deliver = await held;
      await shown.getByText('On').waitFor();
      await advance(3);
      await shown.getByText('Off').waitFor();
      await deliver();
      await switchOf(page, 'light').click();
      await switchOf(page, 'light', true).waitFor();
      assert.equal(await shown.textContent(), 'Off');
      assert.deepEqual(
        changesOf(23).map(({ level }) => level),
        [1, 0, 1, 0],
      );
    });

    test('a long one counts down, also on a page that comes later, and describes its switch', async (t) => {
      const page = await open(t);
      const start = Date.now();
      await page.clock.setFixedTime(start);
      await switchOf(page, 'valve').click();
      await sees(page, /Off in (2 min 0|1 min \d+) s/);
      await page.clock.setFixedTime(start + 70_000);
      await sees(page, /Off in \d\d s/);
      await page.clock.setFixedTime(start - 7_170_000);
      await sees(page, /Off in 2 h [01] min/);

      // On real Espruino `advance` moves the timers and not the clock, so the board is asked what is left.
      const secondsLeft = async () => (await tools.call('GET /gpio/valve')).data.left / 1000;
      await advance(65);
      const most = await secondsLeft();
      await page.reload();
      const note = page.locator(`#${await switchOf(page, 'valve', true).getAttribute('aria-describedby')}`);
      const [text, minutes = 0, seconds] = /^Off in (?:(\d) min )?(\d+) s$/.exec(await note.textContent());
      const shown = minutes * 60 + Number(seconds);
      assert.ok(shown >= (await secondsLeft()) && shown <= Math.ceil(most), text);
      await advance(60);
      await switchOf(page, 'valve', false).waitFor();
      assert.equal(await note.textContent(), 'GPIO 32 · output');
    });

    test('an output that waits for its interlock says so, and can be called off; an input is counted', async (t) => {
      const page = await open(t);
      await advance(10);
      await switchOf(page, 'up').click();
      await until(() => pins().level(16) === 1);
      await switchOf(page, 'down').click();
      await sees(page, 'Waiting to switch on');
      await switchOf(page, 'up', false).waitFor();
      await shoot(page, 'waiting');
      await switchOf(page, 'down', true).click();
      await switchOf(page, 'down', false).waitFor();
      await advance(11);
      assert.deepEqual(changesOf(17), []);

      await sees(page, 'GPIO 33 · input · count 0');
      pins().apply(33, 0);
      t.after(() => pins().apply(33, undefined));
      await sees(page, 'GPIO 33 · input · count 1');
    });
  });

  test('the password is changed, which logs the others out, and logging out leaves nothing behind', async (t) => {
    const [first, second] = [running.identity.password, 'a "new" one: \\ %41'];
    await tools.join(HOME);
    const [page, lost] = [await open(t), await open(t)];
    const change = async (...texts) => {
      for (const [index, label] of ['Present password', 'New password', 'New password again'].entries())
        await page.getByLabel(label, { exact: true }).fill(texts[index]);
      await page.keyboard.press('Enter');
    };
    for (const each of [page, lost]) await logIn(each);
    await sees(lost, 'Joined Home.');
    await page.getByText('Change the password').click();
    await change(first, second, 'a slip of the finger');
    await sees(page, 'The new passwords differ.');
    await change('wrong €', second, second);
    await sees(page, 'That is not the password.');
    await change(first, 'short', 'short');
    assert.equal(await page.locator('#change input:invalid').getAttribute('id'), 'newPassword');
    await shoot(page, 'password');
    await change(first, second, second);
    await sees(page, 'The password has been changed.');
    t.after(() => tools.call('PUT /password', { password: first }, `Authorization: Bearer ${second}`));
    await tools.call('PUT /gpio/light', '1', `Authorization: Bearer ${second}`);
    await switchOf(page, 'light', true).waitFor();
    await lost.getByLabel('The board’s password').waitFor();

    await page.getByRole('button', { name: 'Log out' }).click();
    await page.getByLabel('The board’s password').waitFor();
    const typed = await page.locator('input[type=password]').evaluateAll((all) => all.map(({ value }) => value));
    assert.deepEqual([typed.join(''), await page.context().cookies()], ['', []]);
    await page.reload();
    await logIn(page, second);
    await switchOf(page, 'light', true).waitFor();

    await assertNoDialog(page);
    await assertNoDialog(lost);
    assert.deepEqual(page.problems, []);
  });

  describe('behind nginx', { skip: noNginx || noOpenssl }, () => {
    let plain;
    let secure;
    before(async () => {
      const { certFile } = certificate();
      const securePort = await freePort();
      const pass = `proxy_pass ${running.board.url}/;`;
      const url = await startNginxWith(
        (port) => `server {
          listen 127.0.0.1:${port}; listen 127.0.0.1:${securePort} ssl;
          ssl_certificate ${certFile}; ssl_certificate_key ${join(dirname(certFile), 'key.pem')};
          location /garage/ { ${pass} }
          location /bare/ { ${pass} } location = /bare { ${pass} }
          location /deaf/ { ${pass} } location = /deaf/events { return 403; } }
        server {
          listen 127.0.0.1:${securePort} ssl; server_name ${NAME};
          ssl_certificate ${certFile}; ssl_certificate_key ${join(dirname(certFile), 'key.pem')};
          location / { ${pass} } }`,
      );
      plain = url.replace('127.0.0.1', NAME);
      secure = `https://${NAME}:${securePort}`;
    });

    test('it works with HTTPS, and under a path with or without its last slash', async (t) => {
      await tools.join(HOME);
      for (const url of [`${secure}/`, `${plain}/garage`, `${plain}/bare?from=bookmark`]) {
        const page = await open(t, url);
        await logIn(page);
        await switchOf(page, 'light', false).click();
        await until(() => pins().level(4) === 1, url);
        await tools.call('PUT /gpio/light', '0', tools.bearer());
        await page.reload();
        await switchOf(page, 'light', false).waitFor();
        await tools.call('PUT /gpio/up', '1', tools.bearer());
        await switchOf(page, 'up', true).click();
        await page.getByRole('heading', { name: 'garage' }).waitFor();
        const strays = page.requests.filter((request) => !request.url().startsWith(url.split('?')[0]));
        assert.deepEqual([strays, page.problems], [[], []], url);
        await assertNoDialog(page);
        await page.close();
      }
    });

    test('logging out under a path ends the cookie', async (t) => {
      await tools.join(HOME);
      const page = await open(t, `${plain}/garage/`);
      await logIn(page);
      await page.getByRole('button', { name: 'Log out' }).click();
      await page.getByLabel('The board’s password').waitFor();
      assert.deepEqual(await page.context().cookies(), []);
    });

    test("it shows the board's refusal and the proxy's, and picks up again", async (t) => {
      const page = await open(t, `${plain.replace(NAME, 'other.localhost')}/garage/`);
      await sees(page, /other\.localhost.* add its name to "hosts" in pinroute\.json\. Trying again/);
      await shoot(page, 'refused');
      await page.goto(`${plain}/deaf/`);
      await sees(page, 'The reply was 403 Forbidden. Trying again');
      await page.goto(`${plain}/garage/`);
      await switchOf(page, 'light').waitFor();
      await running.board.powerOff();
      await sees(page, 'The reply was 502 Bad Gateway. Trying again');
      await running.board.powerOn();
      await page.getByText('Trying again').waitFor({ state: 'hidden' });
      assert.deepEqual(page.problems, []);
    });
  });

  test('after too many wrong passwords, it says how long to wait', async (t) => {
    await tools.join(HOME);
    const page = await open(t);
    for (let guess = 0; guess < 8; guess++) await tools.call('GET /gpio', '', `Authorization: Bearer guess${guess}`);
    await logIn(page, 'one more guess');
    assert.match(await page.getByRole('alert').first().textContent(), /^Too many wrong passwords; wait/);
  });
}

describe('the page in use', { skip: noBrowser }, () =>
  onEach(withQuick([], [MODEL, extra(REAL)]), undefined, suite, { config }),
);
