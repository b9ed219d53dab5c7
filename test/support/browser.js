import { after } from 'node:test';
import { chromium } from 'playwright-core';
import { findProgram } from '../../sim/real/locate.ts';

const executablePath = [process.env.CHROMIUM_BIN, 'chromium', 'chromium-browser', 'google-chrome']
  .filter(Boolean)
  .map(findProgram)
  .find(Boolean);
export const noBrowser = !executablePath && 'set CHROMIUM_BIN, or put chromium on the PATH';

let launched;
after(async () => (await launched)?.close());

/** A phone's browser with no cookies yet. `problems` has its script errors. */
export async function openPage(t, url, options) {
  launched ??= chromium.launch({
    executablePath,
    args: [
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--host-resolver-rules=MAP *.lan 127.0.0.1',
    ],
  });
  const context = await (await launched).newContext({ viewport: { width: 390, height: 844 }, ...options });
  t.after(() => context.close());
  const page = Object.assign(await context.newPage(), { problems: [], requests: [] });
  page.on('pageerror', (error) => page.problems.push(error.message));
  page.on('request', (request) => page.requests.push(request));
  await page.goto(url);
  return page;
}

/** Keeps a picture if SCREENSHOTS names a folder. */
export async function shoot(page, name) {
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, fullPage: true });
}
