// Each `boards/NAME.json`, compiled as a literal of the type `BoardFile`.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { before, test } from 'node:test';
import { boardNames } from '../../scripts/boards.ts';
import { ownPath } from '../../scripts/paths.ts';
import { typeErrors } from '../support/types.js';

const MISTAKES = {
  'a misspelt key': ['esp32', (board) => (board.tightMemroy = true), /tightMemroy/],
  'an unknown key among the pins': ['esp32', (board) => (board.pins.colour = 1), /colour/],
  'an unknown key in a list': ['esp32', (board) => (board.pins.moving[0].pulse = true), /"pulse"/],
  'a missing key': ['esp32', (board) => delete board.outgoing, /'outgoing' is missing/],
  'a missing limit': ['esp32', (board) => delete board.limits.head, /'head' is missing/],
  'a missing key that its runtime needs': ['nodemcu-esp32', (board) => delete board.lua, /'lua' is missing/],
  'text for a number': ['esp32', (board) => (board.port = '80'), /'string' is not assignable to type 'number'/],
  'a word that is no choice': ['esp32', (board) => (board.tls = 'checked'), /"checked"/],
  'an offset that is not hexadecimal': ['esp32', (board) => (board.image.files['1000'] = 'a.bin'), /1000/],
  'a lack of no entry point': ['pico-w', (board) => (board.lacks.websockets = 'why'), /websockets/],
  'a module for no mode': ['nodemcu-esp32', (board) => (board.pins.modules.pmw = 'ledc'), /pmw/],
};

const read = (name) => readFileSync(ownPath(`boards/${name}.json`), 'utf8');

function spoil(name, change) {
  const board = JSON.parse(read(name));
  change(board);
  return JSON.stringify(board);
}

let errors;
const errorsIn = (name) => errors.filter((error) => error.startsWith(`${name}.ts:`));

before(() => {
  const texts = [
    ...boardNames.map((name) => [name, read(name)]),
    ...Object.entries(MISTAKES).map(([mistake, [name, change]]) => [mistake, spoil(name, change)]),
  ];
  // The text starts on the first line, so that an error has the line of the board's file.
  const declare = (text) => `export const board: import('../scripts/boards').BoardFile = ${text}`;
  errors = typeErrors(Object.fromEntries(texts.map(([name, text]) => [`${name}.ts`, declare(text)])));
});

for (const name of boardNames) test(`${name}.json has the type of a board`, () => assert.deepEqual(errorsIn(name), []));

for (const [mistake, [, , expected]] of Object.entries(MISTAKES)) {
  test(`${mistake} is refused`, () => assert.match(errorsIn(mistake).join('\n'), expected));
}
