// What the computer makes of a route table: the typed client, and the OpenAPI document.
import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv from 'ajv/dist/2020.js';
import { buildSync } from 'esbuild';
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import { ApiError, connect } from '../../api/index.ts';
import { loadBoard } from '../../scripts/boards.ts';
import { describeApp } from '../../scripts/openapi/index.ts';
import { ownPath } from '../../scripts/paths.ts';
import { noBrowser, openPage } from '../support/browser.js';
import { buildOnce } from '../support/builds.js';
import { pinroute } from '../support/command.js';
import { HOME } from '../support/device.js';
import { boot, MODEL, onEach, QUICK, SLOW } from '../support/lanes.js';
import { typeErrors } from '../support/types.js';

const APP = 'test/apps/typed.ts';
const cwd = mkdtempSync(join(tmpdir(), 'pinroute test '));
after(() => rmSync(cwd, { recursive: true }));

test('right calls compile, and each wrong one does not', { skip: QUICK }, () => {
  const right = [
    "import { connect } from 'pinroute/api';",
    "import type { app } from './apps/typed';",
    "const board = connect<typeof app>('http://garage.local');",
    "const result: number = (await board('GET /double/:n<int>', { params: { n: 21 } })).result;",
    "const text: string = await board('GET /hello/:name', { params: { name: 'a' }, query: { end: 1 } });",
    "const unit: 'C' | 'F' = (await board('GET /reading')).unit;",
    "const count: number = (await board('GET /reading')).history.map((each) => each * 2).length;",
    "const saved: string = (await board('POST /notes', { json: 1 })).saved;",
    "const parts: string[] = await board('* /files/*', { method: 'GET', params: { '*': 'a/b' } });",
  ];
  const wrong = [
    "await board('GET /nowhere');",
    "await board('POST /reading');",
    "await board('GET /double/:n<int>');",
    "await board('GET /double/:n<int>', { params: { n: '21' } });",
    "await board('GET /hello/:name', { params: { nmae: 'a' } });",
    "await board('GET /reading', { params: { n: 1 } });",
    "await board('* /files/*', { params: { '*': 'a' } });",
    "(await board('GET /reading')).fahrenheit;",
    "(await board('GET /reading')).note.length;",
    "(await board('POST /notes')).saved.toFixed();",
    "(await board('PUT /gate')).error;",
  ];
  const errors = typeErrors({ 'calls.ts': [...right, ...wrong].join('\n') });
  assert.deepEqual(
    [...new Set(errors.map((error) => Number(error.split(':')[1])))],
    wrong.map((line, index) => right.length + index + 1),
    errors.join('\n'),
  );
});

test('exporting the app costs the board no byte', { skip: SLOW }, async () => {
  const source = readFileSync(ownPath('examples/hello.ts'), 'utf8');
  writeFileSync(join(cwd, 'exported.ts'), source.replace(/^serve/m, 'export const app = serve'));
  for (const board of ['esp32', 'nodemcu-esp8266', 'pico-w'].map(loadBoard)) {
    const exported = await buildOnce({ app: join(cwd, 'exported.ts'), board });
    assert.equal(exported.size, (await buildOnce({ app: ownPath('examples/hello.ts'), board })).size, board.name);
  }
});

onEach([MODEL], APP, (running) => {
  const call = (...args) => connect(`${running.board.url}/`)(...args);

  test('parameters, queries and bodies arrive as they were given', async () => {
    assert.deepEqual(await call('GET /double/:n<int>', { params: { n: -21 } }), { result: -42 });
    const options = { params: { name: 'a/b?c#%é' }, query: { end: '&+ !', none: undefined } };
    assert.equal(await call('GET /hello/:name', options), 'Hello, a/b?c#%é&+ !');
    assert.deepEqual(await call('POST /notes', { json: 'é' }), { saved: '"é"', type: 'application/json' });
    assert.deepEqual(await call('* /files/*', { method: 'DELETE', params: { '*': 'a b/c' } }), ['DELETE', 'a b/c']);
  });

  test("a refusal is an ApiError with the board's words", async () => {
    await assert.rejects(call('PUT /gate'), (error) => error instanceof ApiError && error.status === 409);
    await assert.rejects(call('PUT /gate'), { message: 'it is moving' });
  });

  test('a parameter cannot lead to another route', async () => {
    for (const name of ['..', '.', '', undefined]) {
      await assert.rejects(call('GET /hello/:name', { params: { name } }), /parameter "name"/);
    }
    await assert.rejects(call('* /files/*', { method: 'POST', params: { '*': '../gpio/2/toggle' } }), /parameter "\*"/);
  });

  test('it runs in Chromium', { skip: noBrowser }, async (t) => {
    const options = { entryPoints: [ownPath('api/index.ts')], bundle: true, write: false, globalName: 'api' };
    const page = await openPage(t, `${running.board.url}/v2/ping`);
    await page.addScriptTag({ content: buildSync(options).outputFiles[0].text });
    assert.equal(await page.evaluate("api.connect('')('GET /hello/:name', { params: { name: 'é' } })"), 'Hello, é');
  });
});

describe('OpenAPI', { skip: QUICK }, () => {
  const assertValid = async (document) =>
    assert.deepEqual(await new Validator().validate(structuredClone(document)), { valid: true });
  const documentOf = (app, board = 'esp32') => JSON.parse(JSON.stringify(describeApp(app, loadBoard(board))));
  const schemaIn = (operation) => Object.values(operation.responses)[0].content?.['application/json']?.schema;

  test('build --openapi describes an app', async () => {
    const { code, output } = await pinroute(['build', ownPath(APP), '--openapi'], { cwd });
    assert.equal(code, 0, output);
    const document = JSON.parse(readFileSync(join(cwd, 'dist/openapi.json'), 'utf8'));
    await assertValid(document);
    const { paths } = document;
    assert.deepEqual(paths['/double/{n}'].get.parameters, [
      { name: 'n', in: 'path', required: true, schema: { type: 'integer' } },
    ]);
    assert.deepEqual(schemaIn(paths['/reading'].get), {
      type: 'object',
      properties: {
        celsius: { type: 'number' },
        unit: { enum: ['C', 'F'] },
        note: { type: 'string' },
        history: { type: 'array', items: { type: 'number' } },
      },
      required: ['celsius', 'unit', 'history'],
    });
    assert.deepEqual(schemaIn(paths['/notes'].post).required, ['saved']);
    assert.equal(schemaIn(paths['/gate'].put), undefined);
    assert.deepEqual(Object.keys(paths['/v2/ping'].get.responses['2XX'].content), ['text/plain']);
    assert.deepEqual(Object.keys(paths['/files/{rest-of-path}']), ['get', 'put', 'post', 'delete', 'patch']);
  });

  test("the stock firmware's document has just its routes, and their replies fit it", async (t) => {
    const { document, warnings } = documentOf(undefined);
    await assertValid(document);
    assert.deepEqual(warnings, []);
    const { board, identity } = await boot(MODEL);
    t.after(() => board.stop());
    board.hardware.radio.addRouter(HOME);
    await board.engine.advance(1000);
    const api = connect(board.url, identity);
    for (const [path, operations] of Object.entries(document.paths)) {
      const target = path.replace('{pin}', 'led');
      const allowed = (await fetch(board.url + target, { method: 'OPTIONS' })).headers.get('allow').split(', ');
      assert.deepEqual(
        allowed.filter((method) => !['HEAD', 'OPTIONS'].includes(method)).sort(),
        Object.keys(operations)
          .map((method) => method.toUpperCase())
          .sort(),
      );
      const schema = operations.get && schemaIn(operations.get);
      if (!schema) continue;
      const [reply] = await Promise.all([api(`GET ${target}`), board.engine.advance(4000)]);
      assert.ok(new Ajv().validate(schema, reply), `${path}: ${JSON.stringify(reply)}`);
    }
  });

  test('a board has no routes of the parts that it lacks', () => {
    const { paths } = documentOf(undefined, 'pico-w').document;
    assert.deepEqual(['/wifi' in paths, '/firmware' in paths, '/config' in paths], [true, false, true]);
  });

  test("an app's own route is described in place of the device's", () => {
    const { document, warnings } = documentOf(ownPath('test/apps/own-config.ts'));
    assert.deepEqual(
      [Object.keys(schemaIn(document.paths['/config'].get).properties), warnings],
      [['format', 'board'], []],
    );
  });

  test('resources are described, and routes that are made at run time are named as missing', async () => {
    writeFileSync(
      join(cwd, 'dynamic.ts'),
      `import { serve } from 'pinroute';
      import { resource } from 'pinroute/resource';
      const routes: Record<string, () => string> = {};
      for (const name of ['a', 'b']) routes['GET /' + name] = () => name;
      serve({ use: [resource('/heat', { target: { type: 'float', default: 20 } })], routes });`,
    );
    const { document, warnings } = documentOf(join(cwd, 'dynamic.ts'));
    await assertValid(document);
    assert.deepEqual(schemaIn(document.paths['/heat'].put).properties, { target: { type: 'number' } });
    assert.match(warnings.join(), /dynamic\.ts:3: .*not in openapi\.json/);
  });
});
