import { after, before, describe } from 'node:test';
import { loadBoard } from '../../scripts/boards.ts';
import { ownPath } from '../../scripts/paths.ts';
import { simulate } from '../../scripts/simulate.ts';
import { findProgram } from '../../sim/real/locate.ts';

const real = (name, board, variable, command, runsFromRam = false) => {
  const espruino = findProgram(process.env[variable] || command);
  return { name, board, espruino, runsFromRam, skip: !espruino && `set ${variable}, or put ${command} on the PATH` };
};

export const MODEL = { name: 'model of esp32', board: 'esp32' };
export const MODEL_8266 = { name: 'model of esp8266', board: 'esp8266' };
export const REAL = real('real Espruino', 'esp32', 'ESPRUINO_BIN', 'espruino-linux', true);
/** It takes the ESP8266's bundle, so that both kinds of bundle meet a real interpreter. */
export const REAL_OLD = real('real Espruino 2v28', 'esp8266', 'ESPRUINO_2V28_BIN', 'espruino-linux-2v28', true);
/** 32-bit builds, whose variables have the size of those boards'. */
export const SIZED_8266 = real(
  'real Espruino sized as an ESP8266',
  'esp8266',
  'ESPRUINO_ESP8266_BIN',
  'espruino-linux-esp8266',
);
export const SIZED_32 = real('real Espruino sized as an ESP32', 'esp32', 'ESPRUINO_ESP32_BIN', 'espruino-linux-esp32');
export const MODEL_C3 = { name: 'model of esp32c3', board: 'esp32c3' };
export const REAL_C3 = { ...REAL, name: 'real Espruino, with the radio of an esp32c3', board: 'esp32c3' };

/** As a board runs it. The stock desktop builds are slow that way, so most tests run from RAM. */
export const fromStorage = (lane) => ({ ...lane, runsFromRam: false });

export const LANES = [MODEL, MODEL_8266, REAL, REAL_OLD];

/** Boots an app, given by its path in the project, and keeps its log. */
export async function boot(lane, app, options = {}) {
  const log = [];
  const data = loadBoard(lane.board);
  const watch = (board) => board.on('log', (line) => log.push(line));
  const simulation = await simulate({
    app: app && ownPath(app),
    board: data,
    espruino: lane.espruino,
    runsFromRam: lane.runsFromRam,
    watch,
    ...options,
  });
  return { ...simulation, log, limits: data.limits };
}

/** Runs a suite once for each lane. Its argument has the fields that `boot` returns by the time a test runs. */
export function onEach(lanes, app, suite, options) {
  for (const lane of lanes) {
    describe(lane.name, { skip: lane.skip, timeout: 240_000 }, () => {
      const running = { lane };
      before(async () => Object.assign(running, await boot(lane, app, options)));
      after(() => running.board?.stop());
      suite(running);
    });
  }
}
