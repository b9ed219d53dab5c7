// Holds the tables of what Espruino allows against the cases, and against the real interpreter.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { ESPRUINO } from '../../scripts/build/built-ins/index.ts';
import { namesIn } from '../../scripts/build/built-ins/lookup.ts';
import { words } from '../../scripts/build/built-ins/table.ts';
import { espruino } from '../../scripts/build/built-ins/tables/espruino.ts';
import { KALUMA } from '../../scripts/build/kaluma/tables/index.ts';
import { onEach, REAL, REAL_OLD } from '../support/lanes.js';
import { casesFor } from './apps.js';

const present = ({ native, mended = {} }) => [...words(native), ...Object.keys(mended)];

function untriedNames(tables, engine, isOwn) {
  const globals = tables.globals.flatMap(namesIn).filter((name) => name in globalThis && !isOwn(name));
  const source = casesFor([engine])
    .filter(({ isRefused }) => !isRefused)
    .map(({ node }) => node.getText())
    .join('\n');
  const lacks = (pattern) => !new RegExp(`${pattern}\\b`).test(source);
  // Node has no `Math.clip` to compare with.
  const isStandard = (owner, name) => !isOwn(owner) && name in globalThis[owner];
  return [
    ...globals.filter((name) => lacks(`\\b${name}`)),
    ...[...tables.statics].flatMap(([owner, table]) =>
      namesIn(table)
        // The typed arrays share theirs.
        .filter(
          (name) => isStandard(owner, name) && lacks(`\\b${/.Array$/.test(owner) ? '\\w+Array' : owner}\\.${name}`),
        )
        .map((name) => `${owner}.${name}`),
    ),
    ...[...tables.methods].flatMap(([kind, table]) =>
      namesIn(table).flatMap((name) => (lacks(`\\.${name}`) ? `${kind}'s ${name}` : [])),
    ),
  ];
}

test('each standard name that is allowed is in a case that runs on Espruino', () => {
  assert.deepEqual(
    untriedNames(ESPRUINO, 'espruino', (name) => namesIn(espruino.globals).includes(name)),
    [],
  );
});

test('each standard name that is allowed is in a case that runs on JerryScript', () => {
  assert.deepEqual(
    untriedNames(KALUMA, 'jerry', (name) => ['global', 'process'].includes(name)),
    [],
  );
});

describe('what the tables leave to Espruino', () => {
  // An app with promises would replace Espruino's.
  onEach([REAL, REAL_OLD], 'examples/hello.ts', (running) => {
    test('is there', async () => {
      const absent = (names, owner) =>
        running.board.engine.evaluate(
          `${JSON.stringify(names)}.filter(n => eval("typeof ${owner}" + n) == "undefined")`,
        );
      const globals = ESPRUINO.globals.flatMap(present).filter((name) => !['undefined', 'arguments'].includes(name));
      assert.deepEqual(await absent(globals, ''), []);
      for (const [owner, table] of ESPRUINO.statics) assert.deepEqual(await absent(present(table), `${owner}.`), []);
      const samples = { String: "''", Array: '[]', TypedArray: 'new Uint8Array(1)', Function: 'print', Object: '({})' };
      for (const [kind, sample] of Object.entries(samples))
        assert.deepEqual(await absent(present(ESPRUINO.methods.get(kind)), `(${sample}).`), []);
    });
  });
});
