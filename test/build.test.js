import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import ts from 'typescript';
import { boardNames, loadBoard } from '../scripts/boards.ts';
import { GLOBALS, MISSING_METHODS, STATIC_MEMBERS } from '../scripts/build/espruino-api.ts';
import { build } from '../scripts/build/index.ts';
import { ownPath } from '../scripts/paths.ts';
import { UserError } from '../scripts/user-error.ts';
import { samples } from './apps/language-samples.ts';
import { ask, get, utf8 } from './support/client.js';
import { LANES, onEach } from './support/lanes.js';

const folder = mkdtempSync(join(tmpdir(), 'pinroute test '));
after(() => rmSync(folder, { recursive: true }));

function write(name, source) {
  writeFileSync(join(folder, name), source);
  return join(folder, name);
}
const buildSource = (source) => build({ app: write('my app.ts', source), board: loadBoard('esp32') });

describe('ordinary TypeScript runs as it does on Node', () => {
  onEach(LANES, 'test/apps/language.ts', (running) => {
    Object.entries(samples).forEach(([name, sample], index) => {
      test(name, async () => {
        const { body } = await ask(running.board, get(`/${index}`));
        assert.equal(body, JSON.stringify([await sample()]), `${body}\n${running.log.at(-1)}`);
      });
    });

    test('literals are UTF-8 bytes', async () => {
      assert.equal((await ask(running.board, get('/bytes'))).body, '[9,6,2]');
      assert.equal((await ask(running.board, get('/utf8'))).body, utf8('["€"]é'));
    });

    if (!running.lane.espruino) return;
    test("the build's lists of what Espruino has and lacks are true", async () => {
      const where = (names, condition) =>
        running.board.engine.evaluate(`${JSON.stringify(names)}.filter(n => ${condition})`);
      const globals = GLOBALS.filter((name) => !['undefined', 'arguments'].includes(name));
      assert.deepEqual(await where(globals, 'eval("typeof " + n) == "undefined"'), []);
      for (const [owner, members] of Object.entries(STATIC_MEMBERS)) {
        assert.deepEqual(await where(members, `${owner}[n] === undefined`), []);
      }
      assert.deepEqual(
        await where(MISSING_METHODS, '["", [], 1, new Date(), Promise.resolve()].some(v => eval("v." + n))'),
        [],
      );
    });
  });
});

describe('what cannot run fails the build, with file and line', () => {
  const refusals = {
    'print(new Map());': /no Map\. Use a plain object/,
    'print(Symbol("a"));': /no Symbol/,
    'print(Buffer.from("a"));': /no Buffer/,
    'print(fetch("/"));': /no fetch/,
    'print(1n);': /no BigInt/,
    'print(Array.from("a"));': /no Array\.from/,
    'print(Number.isInteger(1));': /no Number\.isInteger/,
    'print([[1]].flat());': /no \.flat\(\)/,
    'print(/colou?r/);': /only with \* and \+, not \?/,
    'print(/a{2}/);': /not \{2\}/,
    'print(/a*?/);': /not \*\?/,
    'print(/(ab)+/);': /cannot repeat a group/,
    'print(/(?:ab)/);': /no \(\?:/,
    'print(/(a|b)c/);': /groups with \|/,
    'print(/\\bword/);': /no \\b/,
    'print(/^ +| +$/g);': /start with \^ must come last/,
    'print(/é/);': /matches bytes/,
    'print(/a/m);': /only flags/,
    'print(new RegExp("a?"));': /not \?/,
    'print(new RegExp("("));': /Unterminated group/,
    'print(class extends Array {});': /cannot extend Array/,
    'print(function* () {});': /no generators/,
    'outer: for (;;) for (;;) if (getTime()) break outer; else print(1);': /no labels/,
    'import { readFileSync } from "node:fs"; print(readFileSync);': /"node:fs" is a module of Node/,
    'import { connect } from "net"; print(connect);': /"net" is a module of Node/,
    'import { x } from "pinroute/nothing"; print(x);': /Choose from pinroute, pinroute\/gpio/,
    'await 1;': /Top-level await/,
    'const = 1;': /Expected identifier/,
  };
  for (const [line, message] of Object.entries(refusals)) {
    test(line, async () => {
      const error = await buildSource(`// é\ntype Unused = 1;\n\n${line}\n`).catch((error) => error);
      assert.ok(error instanceof UserError, error.stack);
      assert.match(error.message, /my app\.ts:4:\d+: /);
      assert.match(error.message, message);
    });
  }

  test('in an imported file, and every fault at once', async () => {
    write('helper.ts', 'export const a = () => new Set();\n\nexport const b = () => new WeakMap();\n');
    await assert.rejects(
      buildSource('import { a, b } from "./helper"; print(a, b);'),
      /helper\.ts:1:\d+: .*Set.*\n.*helper\.ts:3:\d+: .*WeakMap/,
    );
  });

  test("but not code that is shaken out, a name of the app's own, or Espruino's own API", async () => {
    const { code } = await buildSource(`
      export function unused() { return new Map(); }
      class Set { at() { return typeof Symbol === 'undefined' ? 1 : Symbol(); } }
      print(new Set().at(), require('Wifi'), D2);`);
    assert.match(code, /require\("Wifi"\)/);
  });
});

describe('the bundle', () => {
  for (const name of boardNames) {
    test(`for ${name} is one line of ASCII, with nothing that the app does not use`, async () => {
      const { code, usesWifi } = await build({ app: ownPath('examples/hello.ts'), board: loadBoard(name) });
      assert.match(code, /^[ -~]+$/);
      assert.doesNotMatch(code, /Wifi|digitalWrite|doctype|JSON\.parse|forbidden byte/);
      assert.equal(usesWifi, false);
      assert.ok(code.length < (name === 'esp8266' ? 19_000 : 13_000), `${code.length} bytes`);
    });
  }

  test('that cannot fit is refused', async () => {
    const app = write('large.ts', `print("${'x'.repeat(100_000)}");`);
    await assert.rejects(build({ app, board: loadBoard('esp8266') }), /esp8266 has room for \d+/);
  });
});

test("a route's parameters reach its handler's types", () => {
  const file = write(
    'types.ts',
    `import { serve, type Middleware } from ${JSON.stringify(ownPath('firmware/index'))};
    const pass: Middleware = (_req, _res, next) => next();
    serve({ use: [pass], routes: {
      'GET /a/:n<int>/:x<float>/:s/*': (req) => req.param('n') * req.param('x') + req.param('s').length + req.param('*').length,
      'PUT /b/:id<int>': [pass, (req) => req.param('id').toFixed()],
      'GET /misspelt/:name': (req) => req.param('nmae'),
      'GET /not-a-number/:name': (req) => req.param('name') * 2,
      'GET /not-a-string/:n<int>': [pass, (req) => req.param('n').length],
      'FETCH /no-such-method': () => '',
    } });`,
  );
  const options = { strict: true, noEmit: true, types: [], module: ts.ModuleKind.Preserve, lib: ['lib.es2022.d.ts'] };
  const faults = ts.getPreEmitDiagnostics(ts.createProgram([file], options));
  assert.deepEqual(
    faults.map(({ file, start }) => file.getLineAndCharacterOfPosition(start).line + 1),
    [6, 7, 8, 9],
  );
});
