import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { VirtualBoard } from '../sim/board';
import { canIsolate } from '../sim/real/locate';
import type { Board } from './boards';
import type { build, Build } from './build';
import type { Config } from './config';
import type { Secrets } from './flash/set-up';
import { OUT_OF_MEMORY, startFailure } from './start-failure';
import { engineFor, installOn } from './virtual';

export interface SimulateOptions {
  app?: string;
  board: Board;
  /** The path of a real interpreter. Without one, the bundle runs on the model. */
  interpreter?: string;
  port?: number;
  state?: string;
  password?: string;
  /** For sealed messages. */
  key?: string;
  /** Hosts that stand for ports of 127.0.0.1. */
  peers?: Record<string, number>;
  config?: Config;
  /** Makes Espruino's desktop build much quicker, and its memory unlike a board's. On NodeMCU, it does without LFS. */
  runsFromRam?: boolean;
  /** Takes the place of `build`, for tests that keep builds. */
  builder?: typeof build;
  /** Called before the app starts, to listen to the board. */
  watch?: (board: VirtualBoard) => void;
}

export interface Simulation {
  board: VirtualBoard;
  identity: Secrets;
  warnings: string[];
  sources: string[];
  /** Why the app did not start, if it did not. */
  failure?: string;
  /** Builds and installs the app again. If the build fails, the board goes on with the old one. */
  rebuild(config?: Config): Promise<Build & Pick<Simulation, 'failure'>>;
}

/** The port to build for. A process without a network of its own cannot have the board's. */
async function portFor({ runtime }: Board, interpreter: string | undefined): Promise<number | undefined> {
  if (runtime !== 'node' && (runtime !== 'espruino' || !interpreter || canIsolate())) return undefined;
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** Starts the program in flash, and returns why that failed, if it did. */
async function start(board: VirtualBoard): Promise<string | undefined> {
  const log: string[] = [];
  const keep = (line: string) => {
    log.push(line);
    // Such an interpreter may never answer again.
    if (OUT_OF_MEMORY.test(line)) void board.powerOff();
  };
  board.on('log', keep);
  try {
    await board.engine.restart('load');
    await board.started();
    return startFailure(log);
  } catch (error) {
    // The interpreter itself has crashed, or hangs.
    await board.powerOff();
    return startFailure(log) ?? `The app stopped while it was starting: ${(error as Error).message}`;
  } finally {
    board.off('log', keep);
  }
}

/** Builds an app, installs it on a virtual board as `flash` would, and boots it. */
export async function simulate(options: SimulateOptions): Promise<Simulation> {
  const { app, interpreter, port, state, password, key, runsFromRam } = options;
  const innerPort = await portFor(options.board, interpreter);
  const builder = options.builder ?? (await import('./build')).build;
  const buildFor = (config?: Config) =>
    builder({ app, board: options.board, port: innerPort, dnsPort: innerPort, config });
  const first = await buildFor(options.config);
  const [warnings, { sources }] = [[...first.warnings], first];
  if (innerPort && interpreter)
    warnings.push(`unshare or ip does not work here, so Espruino listens on port ${innerPort} of every interface.`);

  const board = await VirtualBoard.start({ model: options.board, engine: engineFor(interpreter), port, state });
  for (const [host, peerPort] of Object.entries(options.peers ?? {})) board.hardware.outside.peers.set(host, peerPort);
  const load = async (built: Build, beforeStart?: () => void) => {
    await board.powerOn();
    await board.engine.restart('reset');
    const identity = await installOn(board.engine, built, { password, key, runsFromRam });
    beforeStart?.();
    return { identity, failure: await start(board) };
  };
  const rebuild = async (config?: Config) => {
    const built = await buildFor(config);
    return { ...built, failure: (await load(built)).failure };
  };
  try {
    return { board, ...(await load(first, () => options.watch?.(board))), warnings, sources, rebuild };
  } catch (error) {
    await board.stop();
    throw error;
  }
}
