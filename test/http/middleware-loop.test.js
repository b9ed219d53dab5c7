import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { loadBoard } from '../../scripts/boards.ts';
import { findWorkAfterNext } from '../../scripts/build/next.ts';
import { BABEL_OPTIONS } from '../../scripts/build/program.ts';
import { ownPath } from '../../scripts/paths.ts';
import { parseSync } from '@babel/core';
import { buildOnce } from '../support/builds.js';
import { ask, get } from '../support/client.js';
import { LUA_51, MODEL, onEach, QUICK, REAL } from '../support/lanes.js';

const warningsOf = async (app) => (await buildOnce({ app: ownPath(app), board: loadBoard('esp32') })).warnings;

describe('middleware that ends with next()', () => {
  onEach([MODEL, REAL, LUA_51], 'test/apps/deep.ts', (running) => {
    test('200 of them run, and the build has no warning', async () => {
      assert.equal((await ask(running.board, get('/'))).body, '200');
      assert.deepEqual(await warningsOf('test/apps/deep.ts'), []);
    });
  });
});

describe('middleware that goes on after next()', () => {
  onEach([MODEL, REAL, LUA_51], 'test/apps/nested.ts', (running) => {
    test('finds that the handler has run, and the build warns of the stack', async () => {
      await ask(running.board, get('/'));
      assert.equal((await ask(running.board, get('/'))).body, '(handler)(handler');
      assert.match((await warningsOf('test/apps/nested.ts')).join(), /nested\.ts:10:7: .*goes on after next\(\)/);
    });
  });
});

test('the build tells the two apart', { skip: QUICK }, () => {
  const goesOn = (body) => {
    const ast = parseSync(`use(async (req, res, next) => { ${body} })`, BABEL_OPTIONS);
    return findWorkAfterNext({ ast, isFrom: () => false, placeOf: () => '' }).length > 0;
  };
  for (const body of [
    'next()',
    'return next()',
    'if (a) { next(); return } b()',
    'a ? next() : b()',
    'a && next(() => b())',
    'setTimeout(() => next(), 1)',
    'other(req, res, next)',
  ])
    assert.equal(goesOn(body), false, body);
  for (const body of [
    'next(); b()',
    'await next()',
    'try { return next() } finally { b() }',
    'for (;;) next()',
    'next() || b()',
    'other(req, res, next); b()',
  ])
    assert.equal(goesOn(body), true, body);
});
