import assert from 'node:assert/strict';
import { crc32 } from 'node:zlib';

const scale = Number(process.env.FUZZ_SCALE ?? 1);
/** A long run starts from a seed of its own, unless it is given one. */
export const FUZZ = { scale, seed: Number(process.env.FUZZ_SEED ?? (scale > 1 ? Date.now() % 1e9 : 1)) };

/** A small seeded generator, so that a failure can be run again. */
export function seeded(seed) {
  const below = (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
  const pick = (items) => items[below(items.length)];
  return {
    below,
    pick,
    /** Replaces, inserts or deletes a few characters. */
    mutate(text, alphabet) {
      for (let count = 1 + below(3); count > 0; count--) {
        const at = below(text.length);
        text = text.slice(0, at) + pick(['', pick(alphabet), pick(alphabet)]) + text.slice(at + below(2));
      }
      return text;
    },
    split(text) {
      const pieces = [];
      for (let at = 0; at < text.length; at += pieces.at(-1).length) {
        pieces.push(text.slice(at, at + 1 + below(pick([3, 40, 600]))));
      }
      return pieces;
    },
  };
}

/** Other bytes with the same CRC-32: its polynomial is added from `at` on. */
export function withSameChecksum(text, at) {
  const bytes = Buffer.from(text, 'latin1');
  [0x41, 0x06, 0x71, 0xdb, 0x01].forEach((term, index) => (bytes[at + index] ^= term));
  assert.equal(crc32(bytes), crc32(Buffer.from(text, 'latin1')));
  return bytes.toString('latin1');
}
