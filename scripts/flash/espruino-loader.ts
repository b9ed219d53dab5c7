/**
 * The boot code. An update never rewrites it, since Espruino erases a file before it writes it anew. It goes by whether
 * two marker files exist, which a power cut cannot leave half done.
 */
import { BootFile, slotFile } from '../../firmware/formats/records';
import { WATCHES_IDLE_TASK } from '../../boards/espruino/watchdog-builds';
import type { Board } from '../boards';

const TRIAL_SECONDS = 120;
/** It cannot be stopped again, and must outlast a connect that blocks. */
const HANG_SECONDS = 60;

export function loaderFor(board: Pick<Board, 'resetRegister'>, runsFromRam: boolean | undefined): string {
  const storage = 'require("Storage")';
  // Evaluated straight from Storage, the functions' text stays in flash.
  const run = `eval(${runsFromRam ? '""+' : ''}${storage}.read("${slotFile(0).slice(0, -1)}"+$slot))`;
  // An ESP8266's watchdog is always on.
  const watch = board.resetRegister
    ? `if(!${WATCHES_IDLE_TASK}.test(process.env.BOARD+" "+process.env.VERSION))E.enableWatchdog(${HANG_SECONDS});`
    : '';
  return [
    `var $slot=${storage}.read("${BootFile.Second}")===undefined?0:1;`,
    `if(${storage}.read("${BootFile.Try}")===undefined)${run};`,
    `else{${storage}.erase("${BootFile.Try}");$slot=1-$slot;${watch}`,
    `global.$trial=setTimeout(function(){E.reboot()},${TRIAL_SECONDS * 1000});`,
    `try{${run}}catch(e){print("Uncaught "+e);E.reboot()}}`,
  ].join('');
}
