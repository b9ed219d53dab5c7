import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { entryPoints, ownPath } from '../../scripts/paths.ts';
import { findProgram } from '../../sim/real/locate.ts';
import { HOME } from '../support/device.js';
import { boot, MODEL, QUICK, SLOW } from '../support/lanes.js';
import { typeErrors } from '../support/types.js';

const names = [
  'README.md',
  ...readdirSync(ownPath('docs'), { recursive: true }).flatMap((name) => (/\.md$/.test(name) ? `docs/${name}` : [])),
];
const pages = new Map(names.map((name) => [name, readFileSync(ownPath(name), 'utf8')]));

test('every code sample compiles', { skip: SLOW }, () => {
  const sources = {};
  for (const [name, text] of pages) {
    for (const [index, [, code]] of [...text.matchAll(/^```(?:ts|js)\n([^]*?)^```/gm)].entries()) {
      // A sample that starts with a file's name is one that the next may import.
      const file = /^\/\/ (\w+\.ts)\n/.exec(code)?.[1] ?? `${index + 1}.ts`;
      sources[`${name}/${file}`] = `${code}\nexport {};`;
    }
  }
  assert.ok(Object.keys(sources).length > 15);
  assert.deepEqual(typeErrors(sources), []);
});

test('every link leads to a page and a heading', () => {
  const anchorsIn = (text) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  for (const [name, text] of pages) {
    for (const [link, file, anchor] of text.matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = file ? join(dirname(name), file) : name;
      assert.ok(existsSync(ownPath(target)), `${name}: ${link}`);
      assert.ok(!anchor || anchorsIn(pages.get(target)).includes(anchor), `${name}: ${link}`);
    }
  }
});

test('the README lists every page, and some page tells of every entry point', () => {
  for (const name of names.slice(1)) assert.ok(pages.get('README.md').includes(`(${name})`), name);
  const manual = [...pages].flatMap(([name, text]) => (name === 'docs/reference/costs.md' ? [] : text)).join();
  for (const entry of Object.keys(entryPoints)) assert.ok(manual.includes(entry), entry);
});

test(
  "the curl lines and Home Assistant's switch work on the stock firmware",
  { skip: !findProgram('curl') || QUICK },
  async (t) => {
    const { board, identity } = await boot(MODEL, undefined, {
      config: { pins: { door: { pin: 18, mode: 'output' } } },
    });
    t.after(() => board.stop());
    board.hardware.radio.addRouter(HOME);
    await board.engine.advance(1000);
    await fetch(`${board.url}/wifi`, { method: 'PUT', body: JSON.stringify(HOME) });
    await board.engine.advance(8000);
    const page = pages.get('docs/reference/calling-a-board.md').replaceAll('http://garage.local', board.url);

    const yaml = page.slice(page.indexOf('```yaml'));
    const setting = (name) => new RegExp(`^ +${name}: '?(.*?)'?$`, 'm').exec(yaml)[1];
    const headers = { Authorization: /garage_auth: (.*?)`/.exec(page)[1].replace('PASSWORD', identity.password) };
    for (const [value, body] of [
      [1, setting('body_on')],
      [0, setting('body_off')],
    ]) {
      assert.equal((await fetch(setting('resource'), { method: setting('method'), headers, body })).status, 200);
      assert.equal((await (await fetch(setting('resource'), { headers })).json()).value, value);
    }

    const env = { PATH: process.env.PATH, PASSWORD: identity.password };
    for (const line of page.match(/^curl .*/gm)) {
      assert.equal(JSON.parse((await promisify(execFile)('sh', ['-c', line], { env })).stdout).value, 1, line);
    }
  },
);
