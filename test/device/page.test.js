import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { packPage } from '../../scripts/build/generated.ts';
import { noBrowser, openPage, shoot } from '../support/browser.js';
import { until, utf8 } from '../support/client.js';
import { device, GARAGE, HOME } from '../support/device.js';
import { extra, MODEL, MODEL_8266, MODEL_C3, onEach, REAL, withQuick } from '../support/lanes.js';

const AWKWARD = ' <img src=x onerror=a()> "é" ';
const sees = (page, text) => page.getByText(text).first().waitFor();

async function fillIn(page, password) {
  await page.getByLabel('Network password').fill(password);
  await page.keyboard.press('Enter');
}

test('the page is at most 6 KB, gzipped', () => assert.ok(packPage().length <= 6000, `${packPage().length} bytes`));

describe('the page in Chromium', { skip: noBrowser }, () => {
  const suite = (running) => {
    const tools = device(running);
    const { pins, radio } = tools;
    const name = (picture) => `${picture}${running.lane.espruino ? '-real' : ''}`;
    tools.startFresh();

    test('the first time: pins, a wrong password, joining, and logging in on the new network', async (t) => {
      radio().addRouter({ ssid: utf8('Corner café'), rssi: -78 });
      const page = await openPage(t, running.board.url);
      await page.getByRole('button', { name: 'Push door' }).click();
      const doorLevels = () => pins().trace.flatMap(({ pin, level }) => (pin === 23 ? level : []));
      await until(() => doorLevels().length === 2);
      assert.deepEqual(doorLevels(), [0, 1]);

      // By keyboard alone.
      await page.keyboard.press('Shift+Tab');
      await page.keyboard.press('Space');
      await until(() => pins().level(4) === 1);
      await page.keyboard.press('Tab');
      await page.keyboard.press('Tab');
      await page.keyboard.press('PageUp');
      await until(() => pins().level(32) === 0.1);

      pins().apply(33, 0);
      pins().apply(34, 0.6);
      await page.getByLabel('closed').getByText('On').waitFor();
      await sees(page, '60%');
      await page.getByRole('button', { name: /Home.*-50 dBm/ }).click();
      await shoot(page, name('first-time'));
      await fillIn(page, 'wrong horse');
      await sees(page, 'Wrong password for "Home".');
      await fillIn(page, HOME.password);
      await page.getByRole('link', { name: 'http://192.168.10.42/' }).waitFor();
      await page.getByRole('link', { name: 'http://garage.local/' }).waitFor();
      await sees(page, 'Its own network closes');
      assert.ok(radio().accessPoint);
      await page.getByRole('switch', { name: 'light', checked: true }).click();
      await until(() => pins().level(4) === 0);

      const loads = page.requests.filter((request) => !['fetch', 'eventsource'].includes(request.resourceType()));
      assert.deepEqual(
        loads.map((request) => request.url()),
        [`${running.board.url}/`],
      );
      assert.ok(page.requests.every((request) => request.url().startsWith(running.board.url)));
      assert.ok(await page.evaluate('document.documentElement.scrollWidth <= innerWidth'));
      assert.deepEqual(page.problems, []);
      await page.close();

      const visitor = await openPage(t, running.board.url, { colorScheme: 'dark' });
      const logIn = async (password) => {
        await visitor.getByLabel('The board’s password').fill(password);
        await visitor.keyboard.press('Enter');
      };
      await logIn('not the password');
      await sees(visitor, 'That is not the password.');
      await shoot(visitor, name('login'));
      await logIn(running.identity.password);
      await sees(visitor, 'Joined Home.');
      await visitor.reload();
      await sees(visitor, 'Joined Home.');
      assert.ok(await visitor.getByText('Its own network closes').isHidden());
      await shoot(visitor, name('joined'));
      for (const pin of [33, 34]) pins().apply(pin, undefined);
    });

    test("a network's name shows as text, and is joined byte for byte", async (t) => {
      radio().addRouter({ ssid: utf8(AWKWARD), password: utf8(' pä%2B+ss ') });
      const page = await openPage(t, running.board.url);
      await page.getByRole('button', { name: /<img src=x/ }).click();
      await fillIn(page, ' pä%2B+ss ');
      await sees(page, /Joined +<img src=x/);
      assert.deepEqual(
        [await page.locator('img').count(), page.problems, radio().station.ssid],
        [0, [], utf8(AWKWARD)],
      );
    });

    test('it says when the board is unreachable, and picks up again by itself', async (t) => {
      const page = await openPage(t, running.board.url);
      await page.getByRole('slider', { name: 'fan' }).press('End');
      await sees(page, '100%');
      await running.board.powerOff();
      await sees(page, 'The board is unreachable');
      await shoot(page, name('unreachable'));
      await running.board.powerOn();
      await page.locator('.row', { hasText: 'fan' }).getByText('0%', { exact: true }).waitFor();
      assert.ok(await page.getByText('The board is unreachable').isHidden());
    });
  };
  onEach([MODEL, extra(REAL)], undefined, suite, { config: GARAGE });

  onEach(withQuick([], [MODEL_C3, MODEL_8266]), undefined, (running) => {
    device(running).startFresh();

    test('it warns beforehand only where the access point must go, and a missing network is named', async (t) => {
      const page = await openPage(t, running.board.url);
      await page.getByLabel('Network name').fill('Hoem');
      assert.equal(await page.getByText('This page will lose the board').isVisible(), running.lane === MODEL_C3);
      await fillIn(page, HOME.password);
      await sees(page, 'Cannot find "Hoem".');
      await page.reload();
      await sees(page, 'Cannot find "Hoem".');
    });
  });
});
