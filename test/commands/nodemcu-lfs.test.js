// An ESP8266 runs its code from LFS, which may be too small for it.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { loadBoard } from '../../scripts/boards.ts';
import { lfsBytesOf } from '../../scripts/build/lua/lfs.ts';
import { Remote, urlOf } from '../../scripts/deploy/remote.ts';
import { update } from '../../scripts/deploy/update.ts';
import { tooLittleLfsMessage } from '../../scripts/flash/nodemcu-partitions.ts';
import { ownPath } from '../../scripts/paths.ts';
import { buildOnce } from '../support/builds.js';
import { ask, get, until } from '../support/client.js';
import { boot, VM_51 } from '../support/lanes.js';
import { installOverCable, NO_PTY } from '../support/nodemcu.js';

const KB = 1024;
const builtFrom = (app) => buildOnce({ app: app && ownPath(app), board: loadBoard(VM_51.board) });

/** It runs a small app that takes updates, and its files follow its LFS. */
async function boardWith(t, lfsBytes) {
  const running = await boot(VM_51, 'test/apps/update-first.ts');
  t.after(() => running.board.stop());
  running.board.engine.partitions = [lfsBytes, 448 * KB + lfsBytes, 2048 * KB];
  await running.board.powerCycle();
  return running;
}

describe('LFS', { skip: VM_51.skip || NO_PTY }, () => {
  test("an image's size is the one that luac.cross holds against a region", async (t) => {
    const { modules, image } = await builtFrom('examples/hello.ts');
    const cwd = mkdtempSync(join(tmpdir(), 'pinroute-lfs-'));
    t.after(() => rmSync(cwd, { recursive: true }));
    for (const [name, text] of Object.entries(modules)) writeFileSync(join(cwd, name), text, 'latin1');
    const fits = (bytes) =>
      spawnSync(VM_51.interpreter, ['-f', '-m', bytes, ...Object.keys(modules)], { cwd }).status === 0;
    const sectors = Math.ceil(lfsBytesOf(image) / 4096);
    assert.deepEqual([fits(sectors * 4096), fits((sectors - 1) * 4096)], [true, false]);
  });

  test('flash changes nothing if it is too small, and the command that it gives makes room', async (t) => {
    const { board } = await boardWith(t, 32 * KB);
    const hello = await builtFrom('examples/hello.ts');
    const before = new Map(board.engine.flash.files);
    const { message } = await installOverCable(board, hello).then(assert.fail, (error) => error);
    assert.match(message, /needs \d+ KB of LFS, and the board has 32 KB[^]*erases its files/);
    assert.deepEqual(board.engine.flash.files, before);
    assert.equal((await ask(board, get('/'))).body, 'first');

    board.engine.flash.write('large.img', hello.image);
    await board.powerCycle();
    assert.match(await board.engine.evaluate('node.LFS.reload("large.img")'), /too big/);
    board.engine.type(`${/node\.set.*/.exec(message)}\n`);
    await until(() => board.engine.partitions[0] === 256 * KB);
    assert.match((await installOverCable(board, hello)).log, /listening/);
  });

  test("a flash that is cut short leaves the old program's image", async (t) => {
    const { board } = await boardWith(t, 256 * KB);
    board.engine.flash.write('pinroute.img', 'the old one');
    const progress = (done, total) => assert.ok(done < total, 'cut short');
    await assert.rejects(installOverCable(board, await builtFrom('examples/hello.ts'), { progress }), /cut short/);
    assert.equal(board.engine.flash.files.get('pinroute.img'), 'the old one');
  });

  test('the board refuses an update that is too large for it, and goes on as it was', async (t) => {
    const stock = await builtFrom();
    const needed = lfsBytesOf(stock.image);
    const room = Math.floor((needed - 1) / 4096) * 4096;
    const { board, identity } = await boardWith(t, room);
    const before = new Map(board.engine.flash.files);
    const remote = new Remote(urlOf(board.url), identity.password);
    await assert.rejects(
      update(
        remote,
        async () => stock,
        () => {},
      ),
      new RegExp(`needs ${Math.ceil(needed / KB)} KB of LFS, and the board has ${room / KB} KB`),
    );
    assert.equal((await remote.describe()).state, 'running');
    assert.deepEqual(board.engine.flash.files, before);
  });
});

test('the way to more LFS depends on where the files are', () => {
  const advice = (...kilobytes) => {
    const [lfsAddress, lfsBytes, filesAddress, filesBytes] = kilobytes.map((count) => count * KB);
    return tooLittleLfsMessage(160 * KB, { lfsAddress, lfsBytes, filesAddress, filesBytes }, 240 * KB);
  };
  assert.match(advice(448, 128, 1024, 512), /\{lfs_size=262144\}\nIts files stay/);
  assert.match(advice(0, 0, 1024, 512), /has none[^]*\{lfs_size=262144\}\nIts files stay/);
  assert.match(advice(0, 0, 448, 2048), /spiffs_addr=720896, spiffs_size=1835008\}\nThat erases its files/);
  assert.match(advice(800, 64, 1024, 512), /no room for 256 KB/, 'it would end beyond the mapped part');
  assert.match(advice(512, 64, 576, 400), /no room for 256 KB/, 'too little would be left for the files');
});
