/** What MD5 and SHA-256 have in common. */
import { add, both, shiftLeft, shiftRight, xor } from '../platform';

export function rotateLeft(word: number, count: number): number {
  return xor(shiftLeft(word, count), shiftRight(word, 32 - count));
}

/** Each bit from `ones` where `mask` has a one, and else from `zeros`. */
export function choose(mask: number, ones: number, zeros: number): number {
  return xor(zeros, both(mask, xor(ones, zeros)));
}

/** The word of that number in a string of them. */
export function wordAt(bytes: string, index: number, isLowFirst?: boolean): number {
  let word = 0;
  for (let at = 0; at < 4; at++)
    word = add(shiftLeft(word, 8), bytes.charCodeAt(index * 4 + (isLowFirst ? 3 - at : at)));
  return word;
}

export function wordToBytes(word: number, isLowFirst?: boolean): string {
  let bytes = '';
  for (let at = 0; at < 4; at++)
    bytes += String.fromCharCode(both(shiftRight(word, 8 * (isLowFirst ? at : 3 - at)), 255));
  return bytes;
}

/** Whole blocks of 64 bytes, which end with the text's length in bits. */
export function padToBlocks(text: string, isLowFirst?: boolean): string {
  const zero = String.fromCharCode(0);
  const bits = wordToBytes(text.length * 8, isLowFirst);
  const padded = text + String.fromCharCode(128) + zero.repeat((119 - (text.length % 64)) % 64);
  return padded + (isLowFirst ? bits + zero.repeat(4) : zero.repeat(4) + bits);
}
