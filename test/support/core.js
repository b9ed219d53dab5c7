// Runs the portable core with no network around it: on V8, and on a real Lua 5.1. `play(pieces)` opens a
// connection, delivers the pieces, and returns all that the server wrote and whether it then closed.
import { build } from 'esbuild';
import { lauxlib, lua, lualib } from 'lua-wasm-bindings/dist/lua.51.js';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { loadBoard } from '../../scripts/boards.ts';
import { constantsFor } from '../../scripts/build/generated.ts';
import { ownPath } from '../../scripts/paths.ts';

export const board = loadBoard('esp8266');
const constants = {
  ...constantsFor({ board, port: 80, dnsPort: 53 }),
  READ_HEADERS: '^host:|^x-read:',
};

/** Bundles a module for V8, over Node's byte primitives and the mock sockets. */
export async function bundleForV8(contents, otherConstants = { KNOWS_CALLERS: true, FAVOURS_SPEED: true }) {
  const modules = {
    [ownPath('firmware/platform.ts')]:
      `export * from '../boards/node/bytes'; export * from '../test/support/sockets.js'; export { fingerprint, endOfLastLine } from '../test/support/sockets.js';`,
    [ownPath('firmware/constants.ts')]: Object.entries({ ...constants, ...otherConstants })
      .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
      .join(''),
  };
  const setup = (hooks) => hooks.onLoad({ filter: /./ }, ({ path }) => modules[path] && { contents: modules[path] });
  const stdin = { contents, resolveDir: ownPath('.') };
  const result = await build({
    stdin,
    bundle: true,
    format: 'esm',
    write: false,
    platform: 'node',
    plugins: [{ name: 'platform', setup }],
  });
  return result.outputFiles[0].text;
}

export async function runOnV8(source, otherConstants) {
  return import(
    `data:text/javascript;base64,${Buffer.from(await bundleForV8(source, otherConstants)).toString('base64')}`
  );
}

export async function onV8(app, otherConstants) {
  return (await runOnV8(`import './${app}'; export { play } from './test/support/sockets.js';`, otherConstants)).play;
}

const luaString = (bytes) =>
  `"${bytes.replace(/[^ !#-[\]-~]/g, (byte) => `\\${`${byte.charCodeAt(0)}`.padStart(3, '0')}`)}"`;

export function onLua(app) {
  const { options } = tstl.parseConfigFileWithSystem(ownPath('firmware/tsconfig.json'));
  const modules = {};
  const collect = (path, code) => (modules[relative(ownPath('.'), path).slice(0, -4).replaceAll('/', '.')] = code);
  const { diagnostics } = tstl.transpileFiles(
    [ownPath(app)],
    { ...options, rootDir: ownPath('.'), outDir: ownPath('.') },
    collect,
  );
  assert.deepEqual(
    diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
    [],
  );

  modules.bytes = readFileSync(ownPath('boards/nodemcu/bytes.lua'), 'latin1');
  modules['firmware.platform'] = readFileSync(ownPath('test/support/sockets.lua'), 'latin1');
  modules['firmware.constants'] =
    `return {${Object.entries(constants).map(([name, value]) => `${name} = ${JSON.stringify(value)}`)}}`;

  const state = lauxlib.luaL_newstate();
  lualib.luaL_openlibs(state);
  const run = (code) => {
    const failed = lauxlib.luaL_dostring(state, code);
    const result = lua.lua_isstring(state, -1) ? lua.lua_tostring(state, -1) : undefined;
    lua.lua_settop(state, 0);
    if (failed) throw new Error(result);
    return result;
  };
  assert.equal(run('return _VERSION'), 'Lua 5.1');
  for (const [name, code] of Object.entries(modules)) run(`package.preload["${name}"] = function(...) ${code}\nend`);
  run(`require("${app.slice(0, -3).replaceAll('/', '.')}")`);

  return (pieces) => {
    // Only text passes between the two, so the bytes come back in hexadecimal.
    const result = run(`return require("firmware.platform").play({${pieces.map(luaString)}})`);
    return { closed: result[0] === '1', output: Buffer.from(result.slice(1), 'hex').toString('latin1') };
  };
}
