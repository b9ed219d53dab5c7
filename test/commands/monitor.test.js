import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadBoard } from '../../scripts/boards.ts';
import { build } from '../../scripts/build/index.ts';
import { ownPath } from '../../scripts/paths.ts';
import { buildOnce } from '../support/builds.js';
import { plugIn } from '../support/cable.js';
import { ask, get, until } from '../support/client.js';
import { pinroute, start } from '../support/command.js';
import { boot, extra, fromStorage, LUA_53, REAL, SIZED_8266, SLOW } from '../support/lanes.js';

for (const lane of [fromStorage(REAL), extra(SIZED_8266), extra(LUA_53)]) {
  test(
    `${lane.name}: monitor shows the log, and where in the source a handler has failed`,
    { skip: process.platform === 'win32' || lane.skip },
    async (t) => {
      const { board } = await boot(lane, 'test/apps/faulty.ts');
      const cable = plugIn(board);
      const monitor = start(['monitor', 'test/apps/faulty.ts', '--board', lane.board, '--device', cable.path], {
        cwd: ownPath('.'),
      });
      t.after(() => (monitor.child.kill(), cable.pull(), board.stop()));
      await until(() => monitor.output.includes('Listening to'));
      assert.equal((await ask(board, get('/1'))).status, 500);
      await until(() => /GET "\/1" failed[^]*\n {4}in test.apps.faulty\.ts:7:\d+\n/.test(monitor.output)).catch(() =>
        assert.fail(monitor.output),
      );
      if (!lane.lua)
        await until(() => /in test.apps.faulty\.ts:10:/.test(monitor.output)).catch(() => assert.fail(monitor.output));
    },
  );
}

test('the bundle that monitor searches is the one that was flashed', { skip: SLOW }, async () => {
  const options = { board: loadBoard('esp32') };
  assert.ok((await build({ ...options, withPlaces: true })).code === (await buildOnce(options)).code);
});

test('ports lists boards, or says that there is none', async () => {
  const { code, output } = await pinroute(['ports']);
  assert.equal(code, 0);
  assert.match(output, /^\S+ {2}\S|^No board was found/);
});
