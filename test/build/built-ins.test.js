import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import { loadBoard } from '../../scripts/boards.ts';
import { build } from '../../scripts/build/index.ts';
import { QUICK } from '../support/lanes.js';

const folder = mkdtempSync(join(tmpdir(), 'pinroute-built-ins-'));
after(() => rmSync(folder, { recursive: true }));

function buildSource(source) {
  writeFileSync(join(folder, 'app.ts'), source);
  return build({ app: join(folder, 'app.ts'), board: loadBoard('esp32') });
}

describe("Espruino's built-ins", { skip: QUICK }, () => {
  test("a method of Espruino's own API is not taken for a string's", async () => {
    const { code } = await buildSource(`
      declare const OneWire: any;
      const scan = (bus: any) => bus.search();
      print(new OneWire(D2).search(), scan(new OneWire(D4)));`);
    assert.match(code, /new OneWire\(D2\)\.search\(\)/);
  });

  test("a name of the app's own does not hide a missing method of a string", async () => {
    const source = `
      class Vector { normalize() { return this; } }
      print((vector: Vector) => vector.normalize(), Vector);
      print((text: string) => text.normalize());`;
    await assert.rejects(buildSource(source), ({ message }) =>
      /^[^\n]*app\.ts:4:\d+: [^\n]*normalize[^\n]*$/.test(message),
    );
  });

  test("a call keeps Espruino's own method where that is right", async () => {
    const { code } = await buildSource(
      `print((text: string) => text.trim().slice(1).padStart(2, '0').split(',').join(';'));`,
    );
    assert.ok(code.includes('.trim().slice(1).padStart(2,"0").split(",").join(";")'), code);
  });

  test('the estimate of memory counts the stand-ins', async () => {
    const [plain, sorting] = [await buildSource('print([2, 1].pop());'), await buildSource('print([2, 1].sort());')];
    assert.ok(sorting.memory.atRest >= plain.memory.atRest + 14);
  });
});
