/** Puts Espruino on a chip that has something else, or nothing. */
import { createInterface } from 'node:readline';
import { boardNames, loadBoard, type Board } from '../boards';
import { noEspruinoMessage, otherBoardMessage, otherSocketMessage } from '../flash/messages';
import { describePort, isUsbUart } from '../flash/ports';
import { progressLine } from '../flash/progress';
import { UserError } from '../user-error';
import { fitToFlash, LEAST_MEGABYTES } from './flash-size';
import { loadImage } from './images';
import { Rom } from './rom';

export interface BlankOptions {
  asked?: string;
  image?: string;
  yes?: boolean;
  /** Throws if the rest could not be done on this board. Nothing has been erased by then. */
  check(board: Board): Promise<unknown>;
}

export async function installEspruino(path: string, { asked, image, yes, check }: BlankOptions): Promise<void> {
  const port = await describePort(path);
  const rom = await Rom.find(path, port);
  if (!rom) throw new UserError(noEspruinoMessage(path));
  try {
    const board = boardNames.map(loadBoard).find((each) => each.image?.chip === rom.chip);
    if (!board) throw new UserError(`This is an ${rom.chip}, for which there is no Espruino.`);
    if (asked !== undefined && asked !== board.name) throw new UserError(otherBoardMessage(board.name, asked));
    if (board.image!.needsOwnUsb && isUsbUart(port)) throw new UserError(otherSocketMessage(rom.chip, path));
    const megabytes = await rom.prepare();
    if (megabytes !== undefined && megabytes < LEAST_MEGABYTES) {
      throw new UserError(`This ${rom.chip} has ${megabytes} MB of flash, and Espruino needs ${LEAST_MEGABYTES}.`);
    }
    console.log(`Found an ${rom.chip} on which no Espruino answers`);
    await check(board);
    const parts = await loadImage(board, image);
    fitToFlash(parts, board, megabytes);
    const what = image ?? `Espruino ${board.image!.version}`;
    if (!yes && !(await confirms(`Erase all that is on it, and install ${what}? [y/N] `))) {
      throw new UserError('The board is unchanged. To erase it without being asked, add --yes.');
    }
    console.log('Erasing');
    await rom.write(parts, progressLine());
    console.log(`${what} is written and verified`);
  } finally {
    await rom.leave();
  }
}

/** The end of the input is a no. */
async function confirms(question: string): Promise<boolean> {
  process.stdout.write(question);
  const lines = createInterface({ input: process.stdin });
  const { value = '' } = (await lines[Symbol.asyncIterator]().next()) as { value?: string };
  lines.close();
  process.stdin.destroy();
  if (!process.stdin.isTTY) console.log();
  return /^y(es)?$/i.test(value.trim());
}
