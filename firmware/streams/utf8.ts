import { matches } from '../platform';

/** A state is the number of bytes still due, or that plus one of these, which narrow the next byte. */
const enum Next {
  FromA0 = 4,
  UpTo9F = 8,
  From90 = 12,
  UpTo8F = 16,
}

/**
 * Checks UTF-8 that comes in pieces. Start from 0, and give each result to the next call. The result is 0 at the
 * end of a character, and -1 for an overlong form, a surrogate, a number past U+10FFFF or a stray byte.
 */
export function checkUtf8(state: number, bytes: string): number {
  if (state === 0 && !matches(bytes, '[\\x80-\\xff]')) return 0;
  for (let at = 0; at < bytes.length && state >= 0; at++) {
    const byte = bytes.charCodeAt(at);
    if (state > 0) state = afterTail(state, byte);
    else if (byte >= 0x80) state = afterLead(byte);
  }
  return state;
}

function afterLead(byte: number): number {
  if (byte < 0xc2 || byte > 0xf4) return -1;
  if (byte < 0xe0) return 1;
  if (byte < 0xf0) return 2 + (byte === 0xe0 ? Next.FromA0 : byte === 0xed ? Next.UpTo9F : 0);
  return 3 + (byte === 0xf0 ? Next.From90 : byte === 0xf4 ? Next.UpTo8F : 0);
}

function afterTail(state: number, byte: number): number {
  const next: Next = state - (state % 4);
  const lowest = next === Next.FromA0 ? 0xa0 : next === Next.From90 ? 0x90 : 0x80;
  const highest = next === Next.UpTo9F ? 0x9f : next === Next.UpTo8F ? 0x8f : 0xbf;
  return byte >= lowest && byte <= highest ? (state % 4) - 1 : -1;
}
