/** Each runtime's engine in the simulator, and how a build gets onto it. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Engine, EngineFactory } from '../sim/engine';
import type { Flash } from '../sim/flash';
import { JOINED_BY_APP, KalumaEngine, PROGRAM } from '../sim/kaluma';
import { ModelEngine } from '../sim/model';
import { NodeEngine } from '../sim/node';
import { LFS_IMAGE, LFS_PROGRAM, NodeMcuEngine } from '../sim/nodemcu';
import { RealEngine } from '../sim/real';
import { findProgram } from '../sim/real/locate';
import { RUNTIME_NAMES, type Board } from './boards';
import type { Build } from './build';
import { install, type BoardConsole } from './flash/espruino-install';
import { installLua, type LuaFiles } from './flash/nodemcu-install';
import { setUp, type Secrets } from './flash/set-up';
import { UserError } from './user-error';

/** By the names that `--engine` takes. */
export const ENGINES = {
  node: { runtimes: ['espruino', 'kaluma', 'node'], board: undefined },
  espruino: {
    runtimes: ['espruino'],
    board: undefined,
    command: 'espruino-linux',
    variable: 'ESPRUINO_BIN',
    what: "Espruino's desktop build",
  },
  lua: { runtimes: ['nodemcu'], board: 'nodemcu-esp8266' },
  jerry: { runtimes: ['kaluma'], board: 'pico-w', command: 'jerry', variable: 'JERRY_BIN', what: 'JerryScript' },
};
export type EngineName = keyof typeof ENGINES;

/** The path of the real interpreter that this engine needs, if it needs one. */
export function findInterpreter(name: EngineName | undefined, board: Board): string | undefined {
  if (name === undefined) return undefined;
  if (!Object.hasOwn(ENGINES, name))
    throw new UserError(`There is no engine "${name}". Choose from ${Object.keys(ENGINES).join(', ')}.`);
  const engine = ENGINES[name];
  if (!engine.runtimes.includes(board.runtime)) {
    const fitting = Object.keys(ENGINES).filter((other) =>
      ENGINES[other as EngineName].runtimes.includes(board.runtime),
    );
    throw new UserError(
      `${board.name} runs ${RUNTIME_NAMES[board.runtime]}, so its engine is ${fitting.join(' or ')}.`,
    );
  }
  if (!('command' in engine)) return undefined;
  const path = findProgram(process.env[engine.variable] || engine.command);
  if (path) return path;
  throw new UserError(
    `${engine.what} was not found. Put it on the PATH as ${engine.command}, or name it in ${engine.variable}.`,
  );
}

/** Without a real interpreter, it is the runtime's model on V8, or on Lua from npm. */
export function engineFor(interpreter: string | undefined): EngineFactory {
  return (setting) => {
    const { runtime } = setting.model;
    if (runtime === 'nodemcu') return new NodeMcuEngine(setting, interpreter);
    if (runtime === 'kaluma') return new KalumaEngine(setting, interpreter);
    if (runtime === 'node') return new NodeEngine(setting);
    return interpreter ? new RealEngine(setting, interpreter) : new ModelEngine(setting);
  };
}

/** The engine must have been reset. */
export async function installOn(
  engine: Engine,
  built: Build,
  { key, ...given }: { password?: string; key?: string; runsFromRam?: boolean },
): Promise<Secrets> {
  const options = { ...given, seal: built.usesSeal ? { key } : undefined };
  if (engine instanceof NodeMcuEngine) {
    if (options.runsFromRam) engine.flash.erase(LFS_IMAGE);
    else engine.flash.write(LFS_IMAGE, '');
    engine.flash.erase(LFS_PROGRAM);
    return installLua(filesOf(engine.flash), built, options);
  }
  if (engine instanceof KalumaEngine) {
    if (built.usesWifi) engine.flash.erase(JOINED_BY_APP);
    else engine.flash.write(JOINED_BY_APP, '');
    return setUp(filesOf(engine.flash), options, async () => engine.flash.write(PROGRAM, built.code));
  }
  if (engine instanceof NodeEngine) {
    mkdirSync(engine.state, { recursive: true });
    const files = {
      read: async (name: string) => readFileSync(join(engine.state, name), { encoding: 'latin1', flag: 'a+' }),
      write: async (name: string, bytes: string) => writeFileSync(join(engine.state, name), bytes, 'latin1'),
    };
    return setUp(files, options, async () => writeFileSync(engine.app, built.code, 'latin1'));
  }
  if (engine instanceof RealEngine) await engine.prepareFor(built.code);
  return install(consoleOf(engine), { code: built.code, board: engine.setting.model, ...options });
}

function filesOf(flash: Flash): LuaFiles {
  return {
    read: async (name) => flash.files.get(name) ?? '',
    write: async (name, bytes) => flash.write(name, bytes),
    list: async () => [...flash.files.keys()],
    erase: async (name) => flash.erase(name),
    async replace(from, to) {
      flash.write(to, flash.files.get(from)!);
      flash.erase(from);
    },
  };
}

function consoleOf(engine: Engine): BoardConsole {
  const pieceSize = 2048;
  return {
    evaluate: (expression) => engine.evaluate(expression),
    async upload(name, bytes) {
      for (let at = 0; at < bytes.length; at += pieceSize) {
        const piece = btoa(bytes.slice(at, at + pieceSize));
        await engine.evaluate(`require("Storage").write("${name}",atob("${piece}"),${at},${at ? 0 : bytes.length})`);
      }
    },
  };
}
