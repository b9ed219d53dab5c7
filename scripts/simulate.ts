import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import type { Identity } from '../firmware/device/formats';
import { VirtualBoard } from '../sim/board';
import type { Engine, EngineFactory } from '../sim/engine';
import { ModelEngine } from '../sim/model';
import { RealEngine } from '../sim/real';
import { canIsolate, findEspruino } from '../sim/real/locate';
import type { Board } from './boards';
import { build, type Build } from './build';
import type { Config } from './config';
import { install, type BoardConsole } from './flash/install';
import { UserError } from './user-error';

export interface SimulateOptions {
  app?: string;
  board: Board;
  /** The path of a real interpreter. Without one, the bundle runs on the model. */
  espruino?: string;
  port?: number;
  state?: string;
  password?: string;
  config?: Config;
  /** Makes a real interpreter much quicker, and its memory unlike a board's. */
  runsFromRam?: boolean;
  /** Called before the app starts, to listen to the board. */
  watch?: (board: VirtualBoard) => void;
}

export interface Simulation {
  board: VirtualBoard;
  identity: Identity;
  warnings: string[];
  sources: string[];
  /** Builds and installs the app again. If the build fails, the board goes on with the old one. */
  rebuild(config?: Config): Promise<Build>;
}

export function requireEspruino(): string {
  const path = findEspruino();
  if (path) return path;
  throw new UserError(
    "Espruino's desktop build was not found. Put it on the PATH as espruino-linux, or name it in ESPRUINO_BIN.",
  );
}

export function engineFor(espruino: string | undefined): EngineFactory {
  return (setting) => (espruino ? new RealEngine(setting, espruino) : new ModelEngine(setting));
}

/** The port to build for. An interpreter without a network of its own cannot have the board's. */
async function portFor(espruino: string | undefined): Promise<number | undefined> {
  if (!espruino || canIsolate()) return undefined;
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** Builds an app, installs it on a virtual board as `flash` would, and boots it. */
export async function simulate(options: SimulateOptions): Promise<Simulation> {
  const { app, espruino, port, state, password, runsFromRam } = options;
  const innerPort = await portFor(espruino);
  const buildFor = (config?: Config) =>
    build({ app, board: options.board, port: innerPort, dnsPort: innerPort, config });
  const { code, warnings, sources } = await buildFor(options.config);
  if (innerPort)
    warnings.push(`unshare or ip does not work here, so Espruino listens on port ${innerPort} of every interface.`);

  const board = await VirtualBoard.start({ model: options.board, engine: engineFor(espruino), port, state });
  const load = async (code: string, beforeStart?: () => void) => {
    await board.powerOn();
    await board.engine.restart('reset');
    const identity = await install(consoleOf(board.engine), { code, password, runsFromRam });
    beforeStart?.();
    await board.engine.restart('load');
    await board.started();
    return identity;
  };
  const rebuild = async (config?: Config) => {
    const built = await buildFor(config);
    await load(built.code);
    return built;
  };
  try {
    return { board, identity: await load(code, () => options.watch?.(board)), warnings, sources, rebuild };
  } catch (error) {
    await board.stop();
    throw error;
  }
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
