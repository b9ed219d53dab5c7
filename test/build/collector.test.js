// Espruino's collector may free a value that no variable holds, while an operator still has one of its properties.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import { keepFunctionsInFlash } from '../../scripts/build/lazy.ts';
import { minify } from '../../scripts/build/minify.ts';
import { isolated } from '../../sim/real/locate.ts';
import { REAL } from '../support/lanes.js';

// Asking for the free memory runs the collector, and `+` asks for `valueOf` at just the wrong moment.
const program = (sum) => `
  var collecting = { valueOf: function () { process.memory(); return 1; } };
  function list() { return [getTime(), 2, 3]; }
  var owner = { get list() { return list(); } };
  var total = 0;
  for (var round = 0; round < 20; round++) total += ${sum};
  print("total " + total);
  quit();`;

describe("a temporary's length to the right of an operator", { skip: REAL.skip }, () => {
  const folder = mkdtempSync(join(tmpdir(), 'pinroute-collector-'));
  after(() => rmSync(folder, { recursive: true }));
  const run = (code) => {
    writeFileSync(join(folder, 'program.js'), code);
    const [command, ...args] = isolated([REAL.interpreter, 'program.js']);
    const { stdout, stderr } = spawnSync(command, args, { cwd: folder, encoding: 'latin1', timeout: 20_000 });
    return stdout + stderr;
  };

  for (const sum of [
    'collecting + list().length',
    'collecting + (round < 0 || list().length)',
    'collecting + owner.list.length',
  ]) {
    test(`stops the interpreter, unless the build has mended it: ${sum}`, async () => {
      assert.doesNotMatch(run(program(sum)), /total 80/);
      assert.match(run(keepFunctionsInFlash(await minify(program(sum), [])).code), /total 80/);
    });
  }
});
