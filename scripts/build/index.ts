import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Board } from '../boards';
import type { Config } from '../config';
import { ownPath } from '../paths';
import { UserError } from '../user-error';
import { bundle } from './bundle';
import { checkDeclaredPins, findPins } from './declared-pins';
import { pinsFor, type Target } from './generated';
import { prepareEstimate, type Memory } from './memory';
import { findWorkAfterNext } from './next';
import { pinFeatures } from './pin-features';
import { parseProgram } from './program';
import { findStaticFolders } from './static-files';
import type { Analysis, Output } from './types';

export interface BuildOptions {
  /** By default the stock firmware. */
  app?: string;
  board: Board;
  /** By default the board's. */
  port?: number;
  dnsPort?: number;
  config?: Config;
  /** Also works out the way back to the source. */
  withPlaces?: boolean;
}

export interface Build extends Output {
  /** In bytes, without the image. */
  size: number;
  /** The most bytes that a program may have on this board. */
  room: number;
  /** Absent where memory is no limit. */
  memory?: Memory;
  /** Whether the app has `serve()`. */
  serves: boolean;
  /** Whether the app starts the access point. */
  usesWifi: boolean;
  /** Whether it has `updates()`. */
  takesUpdates: boolean;
  /** Whether it needs the board's record for sealed messages. */
  usesSeal: boolean;
  /** The files that it was made from. */
  sources: string[];
}

/** Each is loaded only when it is wanted, since the compilers are slow to load. */
const BUILDERS: Record<Board['runtime'], () => Promise<(analysis: Analysis) => Output | Promise<Output>>> = {
  espruino: async () => (await import('./espruino')).buildEspruino,
  kaluma: async () => (await import('./kaluma')).buildKaluma,
  node: async () => (await import('./standard')).buildNode,
  nodemcu: async () => (await import('./lua')).buildLua,
};

export async function build({
  app,
  board,
  port = board.port,
  dnsPort = 53,
  config,
  withPlaces,
}: BuildOptions): Promise<Build> {
  const entry = app === undefined ? ownPath('firmware/main.ts') : resolve(app);
  if (!existsSync(entry)) throw new UserError(`There is no file ${app}.`);
  if (app === undefined && board.lacks?.page) {
    throw new UserError(
      `The stock firmware cannot run on ${board.name}: ${board.lacks.page}. Name an app of your own.`,
    );
  }

  const target: Target = { board, port, dnsPort, config };
  // The compiler loads while the bundler, which is another process, works.
  const [first, builder] = await Promise.all([bundle(entry, target), BUILDERS[board.runtime]()]);
  let program = parseProgram(first);
  const afterNext = findWorkAfterNext(program);
  target.callsOut = first.map.includes('firmware/client/pool.ts');
  target.usesBluetooth = /\bNRF\./.test(first.code);
  target.nextNests = afterNext.length > 0;
  const configured = Object.values(pinsFor(target));
  target.pinFeatures = pinFeatures(findPins(program, configured));
  const hasOtherPins = !isDeepStrictEqual(target.pinFeatures, pinFeatures(configured));
  if (target.callsOut || target.usesBluetooth || target.nextNests || hasOtherPins)
    program = parseProgram(await bundle(entry, target));
  // Flashing keeps the old program until the new one is verified.
  const room = board.programBytes ?? Math.floor(board.storageBytes * 0.45);
  const folders = findStaticFolders(program, room);
  const has = (file: string) => program.ast.program.body.some((node) => program.fileOf(node) === ownPath(file));
  const usesWifi = board.radio !== undefined && has('firmware/device/wifi/wifi.ts');
  const takesUpdates = !board.lacks?.update && has('firmware/device/update/update.ts');
  const usesSeal = has('firmware/sealed/fresh.ts');
  const warnings = [...(config?.warnings ?? []), ...checkDeclaredPins(program, board)];
  if (afterNext.length > 0 && board.runtime === 'espruino' && has('firmware/http/dispatch.ts')) {
    warnings.push(
      `${afterNext[0]}: If this is middleware, it goes on after next(), so every middleware of the app takes stack, of which a board has room for about five. Give that code to next(() => ...) instead.`,
    );
  }
  const analysis = { entry, target, program, folders, withPlaces };
  const estimate = prepareEstimate(analysis);
  const output = await builder(analysis);

  const size = [output.code, ...Object.values(output.modules ?? {})].join('').length;
  if (size > room) throw new UserError(`The bundle has ${size} bytes, and ${board.name} has room for ${room}.`);
  const memory = estimate(output);
  const sources = [...program.sources, ...folders.flatMap((folder) => folder.sources)];
  return {
    ...output,
    size,
    room,
    memory,
    serves: has('firmware/http/server.ts'),
    usesWifi,
    takesUpdates,
    usesSeal,
    sources,
    warnings: [...warnings, ...output.warnings],
  };
}
