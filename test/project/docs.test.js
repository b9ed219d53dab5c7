import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { entryPoints, ownPath } from '../../scripts/paths.ts';
import { SLOW } from '../support/lanes.js';
import { typeErrors } from '../support/types.js';
import { commandsIn, pages, samplesIn, wordsOf } from './manual.js';

test('every code sample compiles', { skip: SLOW }, () => {
  const sources = {};
  for (const [name, text] of pages) {
    for (const [index, code] of samplesIn(text, 'ts|js').entries()) {
      // A sample that starts with a file's name is one that the next may import.
      const file = /^\/\/ (\w+\.ts)\n/.exec(code)?.[1] ?? `${index + 1}.ts`;
      sources[`${name}/${file}`] = `${code}\nexport {};`;
    }
  }
  assert.ok(Object.keys(sources).length > 15);
  assert.deepEqual(typeErrors(sources), []);
});

test('every link leads to a page and a heading', () => {
  const anchorsIn = (text) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  for (const [name, text] of pages) {
    for (const [link, file, anchor] of text.matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = file ? join(dirname(name), file) : name;
      assert.ok(existsSync(ownPath(target)), `${name}: ${link}`);
      assert.ok(!anchor || anchorsIn(pages.get(target)).includes(anchor), `${name}: ${link}`);
    }
  }
});

test('the README lists every page, and some page tells of every entry point', () => {
  for (const name of [...pages.keys()].slice(1)) assert.ok(pages.get('README.md').includes(`(${name})`), name);
  const manual = [...pages].flatMap(([name, text]) => (name === 'docs/reference/costs.md' ? [] : text)).join();
  for (const entry of Object.keys(entryPoints)) assert.ok(manual.includes(entry), entry);
});

test('the commands that a newcomer types mean the same to cmd.exe as to sh', () => {
  for (const [name, text] of pages) {
    if (name.startsWith('docs/reference/') && !name.endsWith('calling-a-board.md')) continue;
    const commands = commandsIn(text);
    for (const line of commands) assert.ok(wordsOf(line), `${name}: ${line}`);
    for (const line of text.match(/\bcurl +(-|http).*/g) ?? [])
      assert.ok(commands.includes(line), `${name} has this outside a block of sh, where no test runs it: ${line}`);
  }
});

test('that check refuses what only one of the shells understands', () => {
  assert.deepEqual(wordsOf('curl -H "A: b c" "http://a/?b=1&c=2"'), ['curl', '-H', 'A: b c', 'http://a/?b=1&c=2']);
  for (const rest of [
    "'a'",
    '$A',
    '"$A"',
    '%A%',
    '"%A%"',
    '\\',
    '^',
    'a&b',
    'a?b',
    '# b',
    '"{\\"a\\":1}"',
    '{"a":1}',
    '"a',
  ])
    assert.equal(wordsOf(`curl -d ${rest}`), undefined, rest);
});
