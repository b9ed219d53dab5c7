/** How an ESP8266's flash is divided between LFS and the files, and how to give LFS more. */
import { inKilobytes } from '../build/lua/lfs';

export interface Partitions {
  lfsAddress: number;
  /** 0 if it has none. */
  lfsBytes: number;
  filesAddress: number;
  filesBytes: number;
}

/** The largest image that `luac.cross` makes, so that no later app needs the flash divided again. */
const AMPLE_LFS = 256 * 1024;
/** Code runs only from below this address. */
const MAPPED_END = 1024 * 1024;

/** The user gets the command, and `flash` does not run it, since files that move are lost. */
export function tooLittleLfsMessage(needed: number, partitions: Partitions, leastFilesBytes: number): string {
  const { lfsAddress, lfsBytes, filesAddress, filesBytes } = partitions;
  const problem = `This app's code needs ${inKilobytes(needed)} of LFS, and the board has ${lfsBytes ? inKilobytes(lfsBytes) : 'none'}. Nothing on it has been changed.`;
  // A new LFS follows the firmware, and so do the files unless they have been put beyond the mapped part.
  const lfsEnd = lfsBytes ? lfsAddress + AMPLE_LFS : filesAddress + (filesAddress < MAPPED_END ? AMPLE_LFS : 0);
  const shift = Math.max(0, lfsEnd - filesAddress);
  if ((lfsEnd > MAPPED_END && (lfsBytes > 0 || shift > 0)) || (shift > 0 && filesBytes - shift < leastFilesBytes))
    return `${problem}\nIts flash has no room for ${inKilobytes(AMPLE_LFS)} of it. Install a firmware with fewer modules, built with enough LFS.`;

  const files = shift ? `, spiffs_addr=${filesAddress + shift}, spiffs_size=${filesBytes - shift}` : '';
  return [
    problem,
    `To give it ${inKilobytes(AMPLE_LFS)}, type this at its Lua console:`,
    `  node.setpartitiontable{lfs_size=${AMPLE_LFS}${files}}`,
    shift
      ? 'That erases its files, and with them its password and its network. When it has restarted, type file.format(), and flash again.'
      : 'Its files stay. When it has restarted, flash again.',
  ].join('\n');
}
