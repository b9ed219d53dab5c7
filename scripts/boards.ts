import { readdirSync, readFileSync } from 'node:fs';
import type { Limits } from '../firmware';
import type manifest from '../package.json';
import type { BoardModel } from '../sim/board-model';
import { ownPath } from './paths';
import { UserError } from './user-error';

/** A board's file, with its name. */
export interface Board extends BoardModel {
  name: string;
  port: number;
  /** Espruino's: how many the board has, the bytes of each, and the stock firmware's budget at its peak. */
  variables?: { total: number; bytes: number; stock: number };
  /** The most bytes that a program may have, if that does not follow from the storage. */
  programBytes?: number;
  /** Trades time for variables: all functions stay in flash (`build/lazy.ts`), no request is remembered, and a scan lists fewer networks. */
  tightMemory?: boolean;
  /** The release of Espruino that `flash` installs. */
  image?: {
    /** As esptool names it. */
    chip: string;
    /** As its images name it, where all of them do. */
    chipId?: number;
    version: string;
    /** Its console is only on the chip's own USB port, and not on the UART. */
    needsOwnUsb?: boolean;
    /** By offset: paths under espruino.com/binaries. */
    files: Record<`0x${string}`, string>;
    /** In place of the first image's flash mode, and its size with speed: DIO, which every module has, and the map that Espruino needs. */
    header?: number[];
  };
  /** What the user must know before building for this board, and what else before putting a program on it. */
  cautions?: { running?: string; installing?: string };
  /** What does not fit. */
  leavesOut?: 'portal DNS'[];
  /** The entry points that cannot run here, each with the reason. */
  lacks?: Record<string, string | undefined>;
  limits: Limits;
  /** How many of `limits.connections` go to the client, in an app that has it. */
  outgoing: number;
  pins: BoardModel['pins'] & PinFacts;
}

/** The contents of `boards/NAME.json`. TypeScript widens the values of imported JSON, so a test checks the files. */
export type BoardFile = Omit<Board, 'name' | 'lacks' | 'pins'> & {
  lacks?: { [Path in keyof typeof manifest.exports as Path extends `./${infer Name}` ? Name : never]?: string };
  pins: Omit<Board['pins'], 'modules'> & { modules?: { pwm?: string; analog?: string } };
} & (
    | Needs<'espruino', 'espruinoNames' | 'hasTelnet'>
    | Needs<'nodemcu', 'lua' | 'heapBytes' | 'sockets' | 'radio'>
    | Needs<'kaluma', 'heapBytes' | 'sockets' | 'radio'>
    | { runtime: 'node' }
  );

type Needs<Runtime, Key extends keyof Board> = { runtime: Runtime } & Required<Pick<Board, Key>>;

interface PinFacts {
  led: number;
  ledInverted?: boolean;
  /** Numbers below `count` that the chip does not have. */
  absent?: number[];
  flash?: number[];
  /** These have no pull resistors either. */
  inputOnly?: number[];
  outputOnly?: number[];
  /** Their level at reset decides how the chip boots. */
  strapping?: number[];
  console?: number[];
  /** Those that the runtime can read as analog inputs. */
  analog?: number[];
  /** `A0`, which is no GPIO. */
  analogOnly?: number;
  /** These cannot interrupt. */
  noInput?: number[];
  /** The chip has them, but the runtime can neither read nor drive them. */
  unreached?: number[];
  /** The runtime refuses to watch these for edges. */
  unwatched?: number[];
  /** Modules with octal PSRAM use these for it. */
  psram?: number[];
  moving?: Movement[];
  /** Those to suggest for a relay: nothing moves them before the app starts. */
  quiet?: number[];
  noPullDown?: boolean;
  noPwm?: number[];
  pwmChannels?: number;
  /** In hertz. Either `ownTimers` pins may have another than the usual, or all together may have `timers` different ones. */
  pwm?: { usual: number; least: number; most: number; ownTimers?: number; timers?: number };
  /** Two pins that are this far apart are one channel. */
  pwmRepeatsEvery?: number;
  /** By mode: the module that NodeMCU's stock firmware lacks for it. */
  modules?: Record<string, string | undefined>;
  /** For PWM in software, whose default flickers. */
  pwmHertz?: number;
}

/** Pins that are high before the app starts. */
export interface Movement {
  pins: number[];
  /** Completes "GPIO 5 ...". */
  how: string;
  /** They are low at times too. */
  pulses?: boolean;
}

export const DEFAULT_BOARD = 'esp32';

export const RUNTIME_NAMES = { espruino: 'Espruino', nodemcu: 'NodeMCU', kaluma: 'Kaluma', node: 'Node' };

export const boardNames = readdirSync(ownPath('boards'))
  .filter((file) => file.endsWith('.json'))
  .map((file) => file.replace(/\.json$/, ''))
  .sort();

export function loadBoard(name: string): Board {
  if (!boardNames.includes(name))
    throw new UserError(`There is no board "${name}". Choose from ${boardNames.join(', ')}.`);
  return { name, ...(JSON.parse(readFileSync(ownPath(`boards/${name}.json`), 'utf8')) as BoardFile) };
}
