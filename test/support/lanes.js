import { after, before, describe } from 'node:test';
import { loadBoard } from '../../scripts/boards.ts';
import { ownPath } from '../../scripts/paths.ts';
import { simulate } from '../../scripts/simulate.ts';
import { findProgram } from '../../sim/real/locate.ts';
import { buildOnce } from './builds.js';
import { FUZZ } from './random.js';

// test/run.js sets TEST_PART. A file that is run alone has both parts.
const { TEST_PART, EVERY_LANE } = process.env;
/**
 * Each of these is a test's `skip`. This one leaves it to the second part. It must not be used inside `onEach` or a
 * suite that is `QUICK`, since the second part skips what `npm test` has entered.
 */
export const SLOW = TEST_PART === 'quick' && 'npm run test:more runs it';
/** Keeps the second part from repeating a test. It must not be used inside a suite that is `SLOW`. */
export const QUICK = TEST_PART === 'more' && 'npm test runs it';
/** For what would take CI too long, beside other tests that are much like it. */
export const ONLY_IN_ALL = !EVERY_LANE && 'npm run test:all runs it';

const found = (variable, command) => {
  const interpreter = findProgram(process.env[variable] || command);
  return {
    interpreter,
    isReal: true,
    skip: SLOW || (!interpreter && `set ${variable}, or put ${command} on the PATH`),
  };
};
const real = (name, board, variable, command, runsFromRam = false) => ({
  name,
  board,
  runsFromRam,
  espruino: true,
  ...found(variable, command),
});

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

export const LUA_51 = { name: 'Lua 5.1, with a model of nodemcu-esp8266', board: 'nodemcu-esp8266', lua: true };
export const LUA_53 = { name: 'Lua 5.3, with a model of nodemcu-esp32', board: 'nodemcu-esp32', lua: true };
export const VM_51 = { ...LUA_51, name: "NodeMCU's own Lua 5.1", ...found('LUAC_CROSS', 'luac.cross') };
/** With 32-bit integers and floats. */
export const VM_53 = { ...LUA_53, name: "NodeMCU's own Lua 5.3", ...found('LUAC_CROSS_53', 'luac.cross-5.3') };
export const SIZED_VM = {
  ...LUA_51,
  name: "NodeMCU's own Lua 5.1, in 32 bits",
  ...found('LUAC_CROSS_32BIT', 'luac.cross-32bit'),
};
export const MODEL_PICO = {
  name: 'model of pico-w',
  board: 'pico-w',
  oneReader: 'Kaluma lets one connection at a time send',
};
export const JERRY = {
  ...MODEL_PICO,
  name: 'real JerryScript, with a model of pico-w',
  ...found('JERRY_BIN', 'jerry'),
};
export const NODE = { name: 'the node board', board: 'node' };

export const extra = (lane) => (ONLY_IN_ALL ? { ...lane, skip: ONLY_IN_ALL } : lane);

export const LUA_LANES = [LUA_51, LUA_53, VM_51, extra(VM_53)];
export const PICO_LANES = [MODEL_PICO, JERRY];
export const LANES = [MODEL, MODEL_8266, REAL, extra(REAL_OLD), ...LUA_LANES, ...PICO_LANES, NODE];
export const TWO_LUAS = [VM_51, LUA_53];
/** For an optional part. */
export const PART_LANES = [
  MODEL,
  REAL,
  ...TWO_LUAS,
  NODE,
  ...[MODEL_8266, REAL_OLD, LUA_51, VM_53, ...PICO_LANES].map(extra),
];

/** Boots an app, given by its path in the project, and keeps its log. */
export async function boot(lane, app, options = {}) {
  const log = [];
  const data = loadBoard(lane.board);
  const watch = (board) => board.on('log', (line) => log.push(line));
  const simulation = await simulate({
    app: app && ownPath(app),
    board: data,
    interpreter: lane.interpreter,
    builder: buildOnce,
    runsFromRam: lane.runsFromRam,
    config: lane.config,
    watch,
    ...options,
  });
  return { ...simulation, log, limits: data.limits };
}

/** Lanes for `onEach`, of which `npm test` takes those in `quick` instead of the first. */
export const withQuick = (quick, lanes) => Object.assign([...lanes], { quick });

/**
 * Runs a suite once for each lane. Its argument has the fields that `boot` returns by the time a test runs.
 * `npm test` takes the first lane, unless that is a real engine, and `npm run test:more` takes the others.
 * The variable LANES, a regular expression, picks lanes by name.
 */
export function onEach(lanes, app, suite, options) {
  const { quick = [lanes[0]] } = lanes;
  for (const lane of lanes.filter(({ name }) => new RegExp(process.env.LANES ?? '').test(name))) {
    const skip = lane.skip || (quick.includes(lane) && !lane.isReal ? QUICK : SLOW);
    describe(lane.name, { skip, timeout: 240_000 * FUZZ.scale }, () => {
      const running = { lane };
      before(async () => Object.assign(running, await boot(lane, app, options)));
      after(() => running.board?.stop());
      suite(running);
    });
  }
}
