// The simulator must tell a program that has started from one that has not.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import { build } from '../../scripts/build/index.ts';
import { until } from '../support/client.js';
import { pinroute, start } from '../support/command.js';
import { boot, extra, JERRY, LUA_51, LUA_53, MODEL, MODEL_PICO, NODE, REAL, SIZED_32, SLOW } from '../support/lanes.js';

const root = mkdtempSync(join(tmpdir(), 'pinroute-start-'));
after(() => rmSync(root, { recursive: true }));

function appOf(source) {
  const app = join(mkdtempSync(join(root, 'app')), 'app.ts');
  writeFileSync(app, source);
  return app;
}

const QUIET = "console.log('no server'); export {};";
const THROWS = "console.log('first'); throw new Error('at boot'); export {};";
const HOARDS = `const kept: string[] = [];
  for (let at = 0; at < 9000; at++) kept.push(\`\${at} takes a good many bytes of the board's heap\`);
  setInterval(() => console.log(kept.length), 1000); export {};`;

async function failureOf(lane, source, spoil = (built) => built) {
  const builder = async (options) => spoil(await build(options));
  const { board, failure } = await boot(lane, undefined, { app: appOf(source), builder });
  await board.stop();
  return failure;
}

function unparsable({ code, modules, ...built }) {
  if (!modules) return { ...built, code: `${code}\n)` };
  return { ...built, code, modules: Object.fromEntries(Object.keys(modules).map((name) => [name, ')'])) };
}

for (const lane of [MODEL, REAL, LUA_53, extra(LUA_51), extra(MODEL_PICO), JERRY, NODE]) {
  describe(lane.name, { skip: lane.skip || SLOW }, () => {
    test('an app without a server has started', async () => assert.equal(await failureOf(lane, QUIET), undefined));
    test('one that throws has not', async () => assert.match(await failureOf(lane, THROWS), /threw .*at boot/));
    test('nor has one that does not parse', async () =>
      assert.match(await failureOf(lane, QUIET, unparsable), /threw .*(SyntaxError|Parse error|unexpected symbol)/));
  });
}

for (const lane of [extra(SIZED_32), { ...LUA_53, runsFromRam: true }, JERRY]) {
  test(`${lane.name}: an app that fills the memory has not started`, { skip: lane.skip || SLOW }, async () =>
    assert.match(await failureOf(lane, HOARDS), /ran out of memory/),
  );
}

test('an app that ends its process has not started', { skip: SLOW }, async () =>
  assert.match(await failureOf(NODE, "console.log('first'); process.exit(3);"), /stopped .*ended with 3/),
);

test('sim fails without "ready", and outlasts a later build that does not start', { skip: SLOW }, async (t) => {
  const app = appOf(THROWS);
  const { code, output } = await pinroute(['sim', '--port', '0', app]);
  assert.deepEqual([code, /^ready/m.test(output)], [1, false]);

  const later = "import { serve } from 'pinroute'; setTimeout(() => serve({ routes: {} }), 500);";
  writeFileSync(app, later);
  const running = start(['sim', '--port', '0', app]);
  t.after(() => (running.child.kill(), running.done));
  await until(() => /^ready/m.test(running.output));
  writeFileSync(app, THROWS);
  await until(() => /threw while it was starting/.test(running.output));
  assert.doesNotMatch(running.output, /rebuilt/);
  writeFileSync(app, later);
  await until(() => /rebuilt/.test(running.output));
});
