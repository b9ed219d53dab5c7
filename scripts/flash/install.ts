/** Puts a bundle into a board's Storage through its console. Real boards and virtual ones get the same steps. */
import type { Identity } from '../../firmware/device/formats';
import type { Network } from '../../firmware/device/radio';
import { UserError } from '../user-error';
import { chooseIdentity } from './identity';
import { checksum, openRecord } from './settings';

export interface BoardConsole {
  evaluate(expression: string): Promise<unknown>;
  /** Writes a file to Storage, reporting the bytes done. */
  upload(name: string, bytes: string, progress: (done: number) => void): Promise<void>;
}

export interface InstallOptions {
  code: string;
  password?: string;
  network?: Network;
  progress?: (done: number, total: number) => void;
  /** For the desktop build, which has memory to spare, and reads its Storage through a file some 17 times slower. */
  runsFromRam?: boolean;
}

/** The new bundle goes beside the old one, and only the last small write switches over. */
const SLOTS = ['pinroute.0', 'pinroute.1'];
const BOOT_FILE = '.bootcde';
/** An earlier program in one of these would run instead of ours, or beside it. */
const RIVAL_FILES = ['.bootrst', '.varimg'];

const LONGEST_SETTINGS = 1024;

const storage = (method: string, name: string) => `require("Storage").${method}(${JSON.stringify(name)})`;

/** The board must be idle, as it is after `reset()`. Its settings stay, but for those that are given. */
export async function install(
  board: BoardConsole,
  { code, password, network, progress, runsFromRam }: InstallOptions,
): Promise<Identity> {
  const read = async (name: string) =>
    (await board.evaluate(`(${storage('read', name)}||"").substr(0,${LONGEST_SETTINGS})`)) as string;
  const write = async (name: string, bytes: string, report?: InstallOptions['progress']) => {
    await board.upload(name, bytes, (done) => report?.(done, bytes.length));
    if (`${Number(await board.evaluate(`E.CRC32(${storage('read', name)}||"")`)) >>> 0}` !== checksum(bytes)) {
      throw new UserError(`The checksum of ${name} on the board is wrong. Try another cable or port, and flash again.`);
    }
  };

  const files = { read, write };
  const storedIdentity = await openRecord(files, 'id');
  const identity = chooseIdentity(storedIdentity.value, password);
  const [slot, oldSlot] = (await read(BOOT_FILE)).includes(SLOTS[0]) ? [SLOTS[1], SLOTS[0]] : SLOTS;

  await board.evaluate(storage('erase', slot));
  await checkRoom(board, code.length);
  await write(slot, code, progress);
  await storedIdentity.save(identity);
  if (network) await (await openRecord(files, 'wifi')).save({ network });
  // Evaluated straight from Storage, the functions' text stays in flash.
  await write(BOOT_FILE, `eval(${runsFromRam ? '""+' : ''}${storage('read', slot)})`);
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
