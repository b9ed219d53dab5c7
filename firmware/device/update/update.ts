/** A new program goes into the spare slot, and is tried once. Unless it is kept, the next start is the old one's again. */
import { receive, runEarly } from '../../bodies/pieces';
import type { Receiver } from '../../bodies/receiver';
import { BOARD, PORT } from '../../constants';
import { reject } from '../../http/exchange';
import type { Plugin, Request, Response } from '../../http/types';
import { devicePlugin } from '../access/guard';
import { hasPassword } from '../access/password';
import {
  after,
  endTrial,
  eraseFile,
  fileChecksum,
  freeStorage,
  isOnTrial,
  programId,
  programSlot,
  restart,
  spareFile,
  writeFile,
  writeProgram,
} from '../../platform';
import { BootFile } from '../../formats/records';
import { sendConfig } from './config';

const LARGEST_FILE = 500000;
/** So that the board can still save its settings. */
const RESERVE = 4096;
/** For the reply to go out. */
const RESTART_MS = 500;

let state: 'receiving' | 'restarting' | undefined;

/**
 * Serves `/firmware`, through which `pinroute deploy` updates the board. It always needs the board's password.
 * Also serves `/config`, the board's `pinroute.json`.
 *
 * @example
 * serve({ use: [gpio(), wifi(), updates()] });
 */
export function updates(): Plugin {
  runEarly(act, LARGEST_FILE);
  return devicePlugin({ 'GET /firmware': act, 'PUT /firmware': act, 'POST /firmware/keep': act, 'GET /config': act });
}

function act(req: Request, res: Response): unknown {
  if (req.path === '/config') return sendConfig(res);
  // Neither the access point nor the page's cookie is enough to replace the program.
  if (req.header('authorization') === undefined || !hasPassword(req))
    reject(401, "send the board's password, as a Bearer token");
  if (programSlot() === undefined) reject(409, 'this program was not installed by pinroute flash');
  if (req.method === 'PUT') return takeFile(req);
  if (req.method === 'POST') keep(req.query('program'));
  // `deploy` asks here, since the app may have taken `/config` for itself.
  return req.query('config') === undefined ? describeProgram() : sendConfig(res);
}

function describeProgram(): unknown {
  return { board: BOARD, port: PORT, program: programId(), state: state ?? (isOnTrial() ? 'trial' : 'running') };
}

function keep(program: string | undefined): void {
  if (program !== programId()) reject(409, 'another program is running');
  if (!isOnTrial()) return;
  if (programSlot() === 1) writeFile(BootFile.Second, '1');
  else eraseFile(BootFile.Second);
  endTrial();
}

/** A program may have further files, which come first, each with its name. */
function takeFile(req: Request): void {
  const board = req.query('board');
  const wanted = req.query('crc');
  const part = req.query('file');
  if (board !== BOARD) reject(409, `this board is ${BOARD}; name the one that the program was built for in ?board=`);
  if (wanted === undefined) reject(400, "give the file's CRC-32 in ?crc=");
  if (state !== undefined || isOnTrial()) reject(409, 'another update is under way');
  const name = spareFile(part);
  if (name === undefined) reject(400, 'that is no name for a file of a new program');
  receive(req, intoFile(name, wanted, part === undefined));
}

function intoFile(name: string, wanted: string, isLast: boolean): Receiver {
  let size = 0;
  let at = 0;
  return {
    start: (given) => void (size = begin(name, given)),
    piece: (bytes) => {
      writeProgram(name, at, bytes, size);
      at += bytes.length;
    },
    end: () => finish(name, wanted, isLast),
    abort: () => {
      state = undefined;
      eraseFile(name);
    },
  };
}

function begin(name: string, size: number | undefined): number {
  if (size === undefined || size === 0) reject(411, 'send a file, with its Content-Length');
  state = 'receiving';
  eraseFile(name);
  const room = freeStorage() - RESERVE;
  if (size > room) reject(507, `the board has room for ${Math.max(0, room)} more bytes; delete some of its files`);
  return size;
}

function finish(name: string, wanted: string, isLast: boolean): unknown {
  if (fileChecksum(name) !== wanted) reject(400, 'the file in flash has another CRC-32; send it again');
  state = isLast ? 'restarting' : undefined;
  if (isLast) {
    writeFile(BootFile.Try, '1');
    after(RESTART_MS, () => restart());
  }
  return describeProgram();
}
