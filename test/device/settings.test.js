import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { chooseIdentity } from '../../scripts/flash/identity.ts';
import { checksum, openRecord } from '../../scripts/flash/settings.ts';
import { ask, get } from '../support/client.js';
import { device, HOME } from '../support/device.js';
import { extra, fromStorage, MODEL, onEach, REAL, REAL_OLD } from '../support/lanes.js';

/** As the first release stores it. This must open in every later one. */
const FORMAT_1 = '1907644901 {"format":1,"serial":4,"value":{"network":{"ssid":"Home","password":"correct horse"}}}';

describe('settings', () => {
  onEach([MODEL, REAL], 'test/apps/settings.ts', (running) => {
    const text = async (path) => (await ask(running.board, get(path))).body;
    const evaluate = (expression) => running.board.engine.evaluate(expression);
    const put = (name, bytes) => evaluate(`require("Storage").write("${name}",atob("${btoa(bytes)}"))`);
    const files = { read: (name) => evaluate(`require("Storage").read("${name}")||""`), write: put };

    test('a file of format 1 opens', async () => {
      await put('pinroute.wifi.0', FORMAT_1);
      assert.equal(await text('/load'), 'Home');
    });

    test('the board and the command each read what the other wrote, and write the older file', async () => {
      await text('/save/Caf%C3%A9');
      const record = await openRecord(files, 'wifi');
      assert.deepEqual([record.value.network.ssid, await files.read('pinroute.wifi.0')], ['Caf\xc3\xa9', FORMAT_1]);
      await record.save({ network: { ssid: 'Tr\xc3\xa8s', password: '' } });
      assert.equal(await text('/load'), 'Tr\xc3\xa8s');
    });

    test('power lost at any byte of a write leaves the old settings or the new', async () => {
      await text('/save/Old');
      await text('/save/New');
      const newer = (await files.read('pinroute.wifi.0')).includes('New') ? 'pinroute.wifi.0' : 'pinroute.wifi.1';
      const whole = await files.read(newer);
      // Unwritten flash reads as ones, and a byte cut off in the middle has only some of its zeros.
      const torn = [...whole].flatMap((byte, at) => [
        whole.slice(0, at).padEnd(whole.length, '\xff'),
        whole.slice(0, at) +
          String.fromCharCode(byte.charCodeAt(0) | (~byte.charCodeAt(0) & (byte.charCodeAt(0) + 1))) +
          whole.slice(at + 1),
      ]);
      for (const bytes of torn) {
        assert.equal(
          await text(
            `/tear/${newer}/${Buffer.from(bytes, 'latin1').toString('hex').replace(/../g, '%$&').replaceAll('%ff', '~')}`,
          ),
          'Old',
          bytes,
        );
      }
      await text('/save/Next');
      assert.equal(await text('/load'), 'Next');
    });

    test('a later format is not misread, and the command leaves it alone', async () => {
      const json = '{"format":2,"serial":99,"value":{"network":{"ssid":"Later"}}}';
      await put('pinroute.wifi.1', `${checksum(json)} ${json}`);
      assert.equal(await text('/load'), 'nothing');
      await assert.rejects(openRecord(files, 'wifi'), /newer pinroute/);
    });
  });
});

test('an identity is kept whole, and a new password logs browsers out', () => {
  const stored = { ...chooseIdentity(), more: 1 };
  assert.deepEqual([chooseIdentity(stored), chooseIdentity(stored, stored.password)], [stored, stored]);
  const changed = chooseIdentity(stored, 'another one');
  assert.deepEqual({ ...changed, token: stored.token }, { ...stored, password: 'another one' });
  assert.notEqual(changed.token, stored.token);
  assert.notEqual(chooseIdentity().password, stored.password);
});

describe('when a write makes Espruino compact its Storage', () => {
  onEach([REAL, extra(REAL_OLD)].map(fromStorage), undefined, (running) => {
    const tools = device(running);

    test('the firmware goes on running, though its code has moved', async () => {
      // Installing again leaves a gap before the bundle. Then all the free room is made into waste.
      await running.rebuild();
      const { engine } = running.board;
      const stats = () => engine.evaluate('require("Storage").getStats()');
      await engine.evaluate(`require("Storage").write("filler","x",0,${(await stats()).freeBytes - 64})`);
      await engine.evaluate('require("Storage").erase("filler")');
      const before = await stats();
      assert.ok(before.freeBytes < 100);

      tools.radio().addRouter(HOME);
      await tools.join(HOME);
      assert.ok((await stats()).trashBytes < before.trashBytes / 10);
      assert.equal((await tools.call('POST /gpio/led/toggle', '', tools.bearer())).data.value, 1);
      await running.board.powerCycle();
      await tools.advance(5);
      assert.equal((await tools.link()).state, 'joined');
      assert.doesNotMatch(running.log.join('\n'), /Uncaught|failed/);
    });
  });
});
