// A stand-in that a table names and its engine's library lacks would crash the build of an app that needs it.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { traverse, types as t } from '@babel/core';
import { buildSync } from 'esbuild';
import { ESPRUINO } from '../../scripts/build/built-ins/index.ts';
import { KALUMA } from '../../scripts/build/kaluma/tables/index.ts';
import { isSupplied, supplied } from '../../scripts/build/library.ts';
import { parseProgram } from '../../scripts/build/program.ts';
import { ownPath } from '../../scripts/paths.ts';

const filesIn = (folder) =>
  readdirSync(ownPath(folder), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(ownPath(folder), name));

/** A name that two files export is left out, as it is in a build. */
function exportsOf(folder) {
  const contents = filesIn(folder)
    .map((file) => `export * from ${JSON.stringify(file)};`)
    .join('');
  const options = { bundle: true, format: 'esm', write: false, metafile: true, logLevel: 'silent' };
  return Object.values(buildSync({ stdin: { contents, resolveDir: ownPath('') }, ...options }).metafile.outputs)[0]
    .exports;
}

const VALUES = ['x', '1', '-0.5', '"a"', '"ab"', '"en-US"', 'null', '[]', '{}', '/a/g'];
const LISTS = ['', '...x', 'x, x, x', ...VALUES, ...VALUES.map((value) => `${value}, x`)];
const USES = [
  ...LISTS.flatMap((list) => [
    ['call', `x.used(${list})`],
    ['new', `new x.used(${list})`],
  ]),
  ['value', 'x = x.used'],
  ['value', 'x.used.apply(x, x)'],
  ['class', 'x instanceof x.used'],
  ['class', '(class extends x.used {})'],
];
/** Tables also choose by what else an app does. */
const HABITS = ['', 'new Date(); clearTimeout(x / 3); JSON.parse(x).then(x.cause)'];

function usesBeside(habits) {
  const code = [...USES.map(([, source]) => source), habits].join(';\n');
  const program = parseProgram({ code, map: JSON.stringify({ version: 3, sources: [], names: [], mappings: '' }) });
  const uses = [];
  traverse(program.ast, {
    MemberExpression(path) {
      if (path.node.property.name !== 'used') return;
      const [role, source] = USES[uses.length];
      const args = path.key === 'callee' && !source.includes('...') ? path.parentPath.get('arguments') : undefined;
      // A global's table takes the path for its identifier.
      path.node.name = 'used';
      uses.push({ program, path, role, args, mentions: () => habits !== '' });
    },
  });
  return uses;
}

function namedBy({ globals, statics, methods }) {
  const names = new Set([...methods.values()].flatMap(({ lend }) => lend || []));
  const note = (choice) => {
    const node = choice?.whole ?? choice;
    if (typeof choice === 'string' || choice?.listed) names.add(choice.listed ?? choice);
    else if (t.isNode(node))
      t.traverseFast(node, (part) => void (isSupplied(part) && names.add(part.name.slice(supplied('').name.length))));
  };
  const uses = HABITS.flatMap(usesBeside);
  for (const { mended, added } of [...globals, ...statics.values(), ...methods.values()]) {
    for (const [name, standIn] of Object.entries({ ...mended, ...added })) {
      assert.ok(standIn, `${name} is borrowed from a table that has no stand-in for it`);
      if (typeof standIn === 'string') note(standIn);
      else for (const use of uses) note(standIn({ ...use, atBoot: note }));
    }
  }
  return [...names];
}

for (const [tables, folder] of [
  [ESPRUINO, 'boards/espruino/library'],
  [KALUMA, 'boards/kaluma/library'],
]) {
  test(`the library has each stand-in that the tables of ${tables.engine} name`, () => {
    const [named, exported] = [namedBy(tables), exportsOf(folder)];
    assert.ok(named.includes('grouped'), 'the choices for each use were not reached');
    assert.deepEqual(
      named.filter((name) => !exported.includes(name)),
      [],
    );
  });
}
