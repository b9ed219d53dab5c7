/** Puts a bundle into Espruino's Storage through its console. Real boards and virtual ones get the same steps. */
import { BootFile, slotFile } from '../../firmware/formats/records';
import type { Board } from '../boards';
import { UserError } from '../user-error';
import { loaderFor } from './espruino-loader';
import { checksumMessage } from './messages';
import { setUp, type Progress, type Settings, type Secrets } from './set-up';
import { checksum } from './settings';
import { PIECE_BYTES, type StoredProgram } from './stored-config';

export interface BoardConsole {
  evaluate(expression: string): Promise<unknown>;
  /** Writes a file to Storage, reporting the bytes done. */
  upload(name: string, bytes: string, progress: (done: number) => void): Promise<void>;
}

export interface InstallOptions extends Settings {
  code: string;
  board: Pick<Board, 'resetRegister'>;
  progress?: Progress;
  /** For the desktop build, which has memory to spare, and reads its Storage through a file some 17 times slower. */
  runsFromRam?: boolean;
}

const BOOT_FILE = '.bootcde';
/** An earlier program in one of these would run instead of ours, or beside it. */
const RIVAL_FILES = ['.bootrst', '.varimg'];

const LONGEST_SETTINGS = 1024;

const storage = (method: string, name: string) => `require("Storage").${method}(${JSON.stringify(name)})`;

const contents = (name: string) => `(${storage('read', name)}||"")`;

async function readStart(board: BoardConsole, name: string): Promise<string> {
  return (await board.evaluate(`${contents(name)}.substr(0,${LONGEST_SETTINGS})`)) as string;
}

async function startsSecond(board: BoardConsole, bootCode: string): Promise<boolean> {
  return bootCode.includes(BootFile.Second)
    ? (await board.evaluate(`${storage('read', BootFile.Second)}!==undefined`)) === true
    : !bootCode.includes(slotFile(0));
}

export async function storedProgram(board: BoardConsole): Promise<StoredProgram> {
  const text = contents(slotFile((await startsSecond(board, await readStart(board, BOOT_FILE))) ? 1 : 0));
  return async (wanted) => {
    const at = Number(await board.evaluate(`${text}.indexOf(${JSON.stringify(wanted)})`));
    return at < 0
      ? undefined
      : async (from) => (await board.evaluate(`${text}.substr(${at + from},${PIECE_BYTES})`)) as string;
  };
}

/** The board must be idle, as it is after `reset()`. */
export async function install(
  board: BoardConsole,
  { code, board: kind, progress, runsFromRam, ...settings }: InstallOptions,
): Promise<Secrets> {
  const read = (name: string) => readStart(board, name);
  const write = async (name: string, bytes: string, report?: Progress) => {
    await board.upload(name, bytes, (done) => report?.(done, bytes.length));
    if (`${Number(await board.evaluate(`E.CRC32(${storage('read', name)}||"")`)) >>> 0}` !== checksum(bytes)) {
      throw new UserError(checksumMessage(name));
    }
  };

  // A reset has opened the telnet console again, and the radio may still be on its network.
  await board.evaluate('/Telnet/.test(process.env.MODULES)&&require("TelnetServer").setOptions({mode:"off"})');

  // The new bundle goes beside the old one, and only the last small writes switch over.
  const bootCode = await read(BOOT_FILE);
  const isSecond = await startsSecond(board, bootCode);
  const [slot, oldSlot] = (isSecond ? [0, 1] : [1, 0]).map(slotFile);

  const identity = await setUp({ read, write }, settings, async () => {
    await board.evaluate(`[${storage('erase', BootFile.Try)},${storage('erase', slot)}]`);
    await checkRoom(board, code.length);
    await write(slot, code, progress);
  });
  await (isSecond ? board.evaluate(storage('erase', BootFile.Second)) : write(BootFile.Second, '1'));
  const loader = loaderFor(kind, runsFromRam);
  if (bootCode !== loader) await write(BOOT_FILE, loader);
  await board.evaluate(`[${[oldSlot, ...RIVAL_FILES].map((name) => storage('erase', name)).join()}]`);
  return identity;
}

async function checkRoom(board: BoardConsole, size: number): Promise<void> {
  const free = Number(await board.evaluate('(s=>s.freeBytes+s.trashBytes)(require("Storage").getStats())'));
  if (free >= size + LONGEST_SETTINGS) return;
  throw new UserError(
    `The new program needs ${size + LONGEST_SETTINGS} bytes beside the old one, and the board has ${free} free. Delete some of the files that the app has stored.`,
  );
}
