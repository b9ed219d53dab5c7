/** The sending side of YMODEM, for one file, with blocks of 1 KB and CRC-16. */
import { UserError } from '../user-error';
import type { SerialLine } from './serial-line';

const [SOH, STX, EOT, ACK] = ['\x01', '\x02', '\x04', '\x06'];
const TRIES = 5;
/** The first block has the receiver erase its flash. */
const ANSWER_SECONDS = 20;

function crc16(bytes: string): string {
  let crc = 0;
  for (const byte of Buffer.from(bytes, 'latin1')) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return String.fromCharCode(crc >> 8, crc & 255);
}

function block(number: number, data: string, size: 128 | 1024): string {
  const padded = data.padEnd(size, '\0');
  return (size === 128 ? SOH : STX) + String.fromCharCode(number % 256, 255 - (number % 256)) + padded + crc16(padded);
}

/** The receiver must have asked already. */
export async function sendByYmodem(
  line: SerialLine,
  name: string,
  bytes: string,
  progress: (done: number) => void,
): Promise<void> {
  const deliver = async (packet: string, answer = /[\x06\x15\x18C]/) => {
    for (let tries = 0; tries < TRIES; tries++)
      if ((await line.ask(packet, answer, ANSWER_SECONDS))[0][0] === ACK) return;
    line.send('a');
    throw new UserError('The board keeps refusing a block of the program. Try another cable or port, and flash again.');
  };
  // Kaluma reads the size up to a space. It asks anew after the header, which must not count against the next block.
  await deliver(block(0, `${name}\0${bytes.length} `, 128), /\x06C|^[\x15\x18C]/);
  for (let at = 0; at < bytes.length; at += 1024) {
    await deliver(block(at / 1024 + 1, bytes.slice(at, at + 1024), 1024));
    progress(Math.min(at + 1024, bytes.length));
  }
  await deliver(EOT);
  await deliver(block(0, '', 128));
}
