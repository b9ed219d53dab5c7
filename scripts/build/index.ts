import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Board } from '../boards';
import type { Config } from '../config';
import { ownPath } from '../paths';
import { UserError } from '../user-error';
import { bundle } from './bundle';
import { checkDeclaredPins } from './declared-pins';
import { checkDialect } from './dialect';
import { keepFunctionsInFlash, residentFunctions } from './lazy';
import { lower } from './lower';
import { minify } from './minify';
import { parseProgram } from './program';
import { specialise } from './specialise';
import { embedFolders, packStaticFiles } from './static-files';

/** Espruino searches its globals in order for these on every call of a built-in method, so they had better be first. */
const EARLY_GLOBALS = 'String;Object;Array;';

export interface BuildOptions {
  /** By default the stock firmware. */
  app?: string;
  board: Board;
  /** By default the board's. */
  port?: number;
  dnsPort?: number;
  config?: Config;
}

export interface Build {
  /** ASCII only. */
  code: string;
  /** The most bytes that a bundle may have on this board. */
  room: number;
  warnings: string[];
  /** Whether the app starts the access point. */
  usesWifi: boolean;
  /** The files that it was made from. */
  sources: string[];
}

/** Makes the one file that Espruino runs. */
export async function build({ app, board, port = board.port, dnsPort = 53, config }: BuildOptions): Promise<Build> {
  const entry = app === undefined ? ownPath('firmware/main.ts') : resolve(app);
  if (!existsSync(entry)) throw new UserError(`There is no file ${app}.`);

  const program = parseProgram(await bundle(entry, { board, port, dnsPort, config }));
  checkDialect(program);
  // Flashing keeps the old bundle until the new one is verified.
  const room = Math.floor(board.storageBytes * 0.45);
  const folders = packStaticFiles(program, room);
  const usesWifi =
    board.radio !== undefined &&
    program.ast.program.body.some((node) => program.fileOf(node) === ownPath('firmware/device/wifi.ts'));
  const warnings = [...(config?.warnings ?? []), ...checkDeclaredPins(program, board), ...specialise(program)];
  const minified = await minify(lower(program), residentFunctions(program, board));
  const code = EARLY_GLOBALS + embedFolders(keepFunctionsInFlash(minified), folders);
  if (code.length > room)
    throw new UserError(`The bundle has ${code.length} bytes, and ${board.name} has room for ${room}.`);
  return {
    code,
    room,
    warnings,
    usesWifi,
    sources: [...program.sources, ...folders.flatMap(({ sources }) => sources)],
  };
}
