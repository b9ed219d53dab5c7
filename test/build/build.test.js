import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after, describe, test } from 'node:test';
import ts from 'typescript';
import { boardNames, loadBoard } from '../../scripts/boards.ts';
import { build } from '../../scripts/build/index.ts';
import { entryPoints, ownPath } from '../../scripts/paths.ts';
import { UserError } from '../../scripts/user-error.ts';
import { samples } from '../apps/language-samples.ts';
import { ask, get, utf8 } from '../support/client.js';
import { buildOnce } from '../support/builds.js';
import { MODEL, MODEL_8266, onEach, QUICK, REAL, REAL_OLD, SLOW } from '../support/lanes.js';

const folder = mkdtempSync(join(tmpdir(), 'pinroute test '));
after(() => rmSync(folder, { recursive: true }));

function write(name, source) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), source);
  return join(folder, name);
}
const buildSource = (source) => build({ app: write('my app.ts', source), board: loadBoard('esp32') });

describe('ordinary TypeScript runs as it does on Node', () => {
  onEach([MODEL, MODEL_8266, REAL, REAL_OLD], 'test/apps/language.ts', (running) => {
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
  });
});

describe('what cannot run fails the build, with file and line', { skip: QUICK }, () => {
  const refusals = {
    'print(new WeakMap());': /no WeakMap\. Use a Map/,
    'print(Symbol("a"));': /no Symbol/,
    'print(Buffer.from("a"));': /no Buffer/,
    'print(fetch("/"));': /no fetch/,
    'print(1n);': /no BigInt/,
    'print(Object.seal({}));': /no Object\.seal/,
    'const { isFrozen } = Object; print(isFrozen);': /no Object\.isFrozen/,
    'print((text: string) => text.normalize());': /no \.normalize\(\)/,
    'print(/a/d);': /the flags are g, i, m, s, u and y/,
    'print(/(ab){9000}/);': /too large/,
    'print(/[😀]/);': /needs the flag u/,
    'print(require("Storage").list(/a?b/));': /takes only simple ones/,
    'print(new RegExp("("));': /unterminated group/,
    'print(class extends Array {});': /cannot extend Array/,
    'print(async function* () {});': /no async generators/,
    'import { readFileSync } from "node:fs"; print(readFileSync);': /"node:fs" is a module of Node/,
    'print(require("os"));': /"os" is a module of Node/,
    'import { connect } from "net"; print(connect);': /"net" is a module of Node/,
    'import { x } from "pinroute/nothing"; print(x);': /Choose from pinroute, pinroute\/gpio/,
    'import { startBoard } from "pinroute/testing"; print(startBoard);': /is for the computer/,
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
    write('helper.ts', 'export const a = () => new WeakSet();\n\nexport const b = () => new WeakMap();\n');
    await assert.rejects(
      buildSource('import { a, b } from "./helper"; print(a, b);'),
      /helper\.ts:1:\d+: .*Set.*\n.*helper\.ts:3:\d+: .*WeakMap/,
    );
  });

  test("but not a package's branches for Node and for browsers", async () => {
    write(
      'node_modules/anywhere/index.js',
      `if (typeof process !== 'undefined' && process.versions) module.exports = require('os').hostname();
      else if (typeof window === 'object') module.exports = window.location.host;
      else module.exports = 'elsewhere';`,
    );
    for (const board of ['esp32', 'pico-w']) {
      const app = write('hosts.ts', 'import host from "anywhere"; console.log(host);');
      const { code } = await build({ app, board: loadBoard(board) });
      assert.match(code, /elsewhere/);
      assert.doesNotMatch(code, /hostname\(|window/);
    }
  });

  test("but not code that is shaken out, a name of the app's own, or Espruino's own API", async () => {
    const { code } = await buildSource(`
      export function unused() { return new WeakMap(); }
      class Set { at() { return typeof Symbol === 'undefined' ? 1 : Symbol(); } }
      print(new Set().at(), require('Wifi'), D2);`);
    assert.match(code, /require\("Wifi"\)/);
  });
});

describe('the bundle', () => {
  for (const name of boardNames.filter((each) => loadBoard(each).runtime === 'espruino')) {
    test(`for ${name} is one line of ASCII, with nothing that the app does not use`, async () => {
      const { code, usesWifi } = await buildOnce({ app: ownPath('examples/hello.ts'), board: loadBoard(name) });
      assert.match(code, /^[ -~]+$/);
      assert.doesNotMatch(code, /startAP|\.scan\(|digitalWrite|doctype|JSON\.parse|forbidden byte/);
      assert.equal(usesWifi, false);
    });
  }

  test('of one route holds no optional part, and none of what the core keeps ready for them', async () => {
    const { code, sources } = await buildOnce({ app: ownPath('examples/hello.ts'), board: loadBoard('esp32') });
    const parts = Object.values(entryPoints).slice(1);
    assert.ok(parts.length > 20 && sources.includes(ownPath('firmware/http/server.ts')));
    const isOptional = (file) => parts.includes(file) || /firmware[\\/](?!http)\w+[\\/]/.test(file);
    assert.deepEqual(sources.filter(isOptional), []);
    assert.doesNotMatch(
      code,
      /websocket|multipart|Transfer-Encoding: |cookie|ETag|Access-Control|crypto|\.list\(|\.close\(/i,
    );
    // What is left of a hook that was not taken out.
    assert.doesNotMatch(code, /\(void 0\)/);
  });

  test("has the size that the docs' table gives, in which every part has its row", async () => {
    const table = readFileSync(ownPath('docs/reference/costs.md'), 'utf8');
    for (const [name, file] of Object.entries(entryPoints)) {
      if (file.startsWith(ownPath('firmware'))) assert.ok(table.includes(`| \`${name}\` `), name);
    }
    const { code } = await buildOnce({ app: ownPath('examples/hello.ts'), board: loadBoard('esp32') });
    const bytesIn = (row) => Number(new RegExp(`${row} +\\| +(\\S+)`).exec(table)[1].replace(',', ''));
    assert.equal(bytesIn('`pinroute`'), code.length, 'run npm run costs');
  });

  test('that cannot fit is refused', async () => {
    const app = write('large.ts', `print("${'x'.repeat(100_000)}");`);
    await assert.rejects(build({ app, board: loadBoard('esp8266') }), /esp8266 has room for \d+/);
  });
});

describe('a folder of static files', () => {
  const pack = (args) => buildSource(`import { staticFiles } from 'pinroute/static';\nprint(staticFiles(${args}));`);

  test('is refused, with file and line, if it could give secrets away or cannot be packed', async () => {
    write('linked/index.html', '');
    symlinkSync(write('outside.txt', 'secret'), join(folder, 'linked/link.txt'));
    write('project/pinroute.json', '{}');
    write('state/board/storage.json', '{"files":{"pinroute.id.0":""}}');
    write('hidden/.env', '');
    write('web/index.html', '');
    write('huge/a.bin', 'x'.repeat(500_000));
    const refusals = {
      '"."': /holds the app's source/,
      '".."': /holds the app's source/,
      '"linked"': /link\.txt is a link that leads out/,
      '"project"': /pinroute\.json would be served/,
      '"state"': /storage\.json would be served/,
      '"hidden"': /has no files/,
      '"missing"': /no folder .*missing/,
      '"huge"': /more than the board has room for/,
      '"web", { fallback: "app.html" }': /app\.html is not among the files: index\.html/,
      '`web${getTime()}`': /as literals/,
    };
    for (const [args, message] of Object.entries(refusals)) {
      await assert.rejects(
        pack(args),
        (error) => /my app\.ts:2:\d+: /.test(error.message) && message.test(error.message),
        args,
      );
    }
  });

  test('takes less flash without its plain copies, and the simulator watches it', { skip: SLOW }, async () => {
    const file = write('wordy/a.txt', 'word '.repeat(6000));
    const [both, gzipped] = [await pack('"wordy"'), await pack('"wordy", { gzipOnly: true }')];
    assert.ok(both.code.length - gzipped.code.length > 39_000);
    assert.ok([file, dirname(file)].every((path) => both.sources.includes(path)));
  });
});

test("parameters, query values and a resource's fields reach the handler's types", { skip: SLOW }, () => {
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
    } });
    import { queryValues } from ${JSON.stringify(ownPath('firmware/resources/query'))};
    import { resource } from ${JSON.stringify(ownPath('firmware/resources/resource'))};
    import { group } from ${JSON.stringify(ownPath('firmware/middleware/group'))};
    group('/a/:n<int>', { routes: { 'GET /:s': (req) => req.param('n') * req.param('s').length } });
    group('/a/:n<int>', { routes: { 'GET /': (req) => req.param('s') } });
    const query = queryValues(null!, { n: { type: 'int' }, m: { type: 'string', oneOf: ['a', 'b'], optional: true } });
    const typed: [number, 'a' | 'b' | undefined] = [query.n, query.m];
    query.m.length;
    const lamp = resource('/lamp', { on: { type: 'boolean', default: false } });
    lamp.update({ on: !lamp.value.on });
    lamp.update({ on: 1 });`,
  );
  const options = { strict: true, noEmit: true, types: [], module: ts.ModuleKind.Preserve, lib: ['lib.es2022.d.ts'] };
  const faults = ts.getPreEmitDiagnostics(ts.createProgram([file], options));
  assert.deepEqual(
    faults.map(({ file, start }) => file.getLineAndCharacterOfPosition(start).line + 1),
    [6, 7, 8, 9, 15, 18, 21],
  );
});
