/** What to tell somebody whose board cannot be reached. Each message says what to do. */

export const NO_BOARD = [
  'No board was found. Plug it in with a USB cable that carries data; many only charge.',
  'It may need the driver for its USB chip (CP210x or CH340). If you know its port, name it with --device.',
].join('\n');

/** `reason` is the serial library's, which passes on the system's words and no code. */
export function openMessage(path: string, reason: string): string {
  if (/no such file|file not found/i.test(reason)) {
    return `There is no ${path}. Plug the board in, or leave --device out to search for it.`;
  }
  // Windows says "Access denied" of a port that is in use.
  if (/lock|busy|access denied/i.test(reason)) {
    return `${path} is in use by another program. Close the serial monitor or IDE that has it open, and flash again.`;
  }
  if (/permission denied/i.test(reason)) {
    return `You have no permission to open ${path}. Run "sudo usermod -aG dialout $USER" (on Arch, uucp), and log in again.`;
  }
  return `${path} could not be opened as a serial port (${reason}). Name the board's port with --device.`;
}

export function noEspruinoMessage(path: string): string {
  return [
    `No Espruino answers on ${path}, and no ESP chip's own loader either.`,
    'Hold the BOOT button, press and release RESET or plug the board in again, let BOOT go, and flash again.',
    'For a board with NodeMCU or Kaluma, name it with --board.',
  ].join('\n');
}

export function otherSocketMessage(chip: string, path: string): string {
  return [
    `${path} reaches this ${chip} through a USB-UART chip, and Espruino answers only on the ${chip}'s own USB port. The board is unchanged.`,
    'Plug the cable into the other socket, which is marked USB and not UART or COM, and flash again.',
    "A board with only this socket needs a USB cable wired to the chip's D+ and D- pins.",
  ].join('\n');
}

export function lostMessage(path: string): string {
  return [
    `The connection to ${path} was lost. Check the cable, and flash again.`,
    'But for a Pico, the board keeps its earlier program until a new one has been written whole.',
  ].join('\n');
}

export function goneMessage(path: string): string {
  return [
    `The app is installed, but ${path} went away while the board restarted, so its start was not seen.`,
    "Plug the board in again, run pinroute monitor and press the board's reset button.",
  ].join('\n');
}

export function noRuntimeMessage(runtime: string, path: string, instructions: string): string {
  return `No ${runtime} answers on ${path}.\nIf the board has it, press its reset button and flash again. If not, install it once: ${instructions}`;
}

export function otherBoardMessage(found: string, asked: string): string {
  const withArticle = (name: string) => `${name.startsWith('e') ? 'an' : 'a'} ${name}`;
  return `This is ${withArticle(found)}, not ${withArticle(asked)}. Change --board or pinroute.json, or plug in the other board.`;
}

export function checksumMessage(name: string): string {
  return `The checksum of ${name} on the board is wrong. Try another cable or port, and flash again.`;
}
