/** Kaluma has none of its own. */
import { toBytes, toText } from './bytes';

export function checksum(text: string): string {
  let crc = -1;
  for (let at = 0; at < text.length; at++) {
    crc ^= text.charCodeAt(at);
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return `${~crc >>> 0}`;
}

const rotate = (word: number, count: number) => (word << count) | (word >>> (32 - count));

function mix(round: number, b: number, c: number, d: number): number {
  if (round < 20) return (d ^ (b & (c ^ d))) + 0x5a827999;
  if (round >= 40 && round < 60) return ((b & c) | (d & (b | c))) + 0x8f1bbcdc;
  return (b ^ c ^ d) + (round < 40 ? 0x6ed9eba1 : 0xca62c1d6);
}

/** FIPS 180-4. */
export function sha1(text: string): string {
  const padded = new DataView(new ArrayBuffer(((text.length + 72) >> 6) << 6));
  new Uint8Array(padded.buffer).set(toBytes(text + String.fromCharCode(0x80)));
  padded.setUint32(padded.byteLength - 4, text.length * 8);
  const state = new Int32Array([0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0]);
  const words = new Int32Array(80);
  for (let block = 0; block < padded.byteLength; block += 64) {
    let [a, b, c, d, e] = state;
    for (let round = 0; round < 80; round++) {
      words[round] =
        round < 16
          ? padded.getInt32(block + round * 4)
          : rotate(words[round - 3] ^ words[round - 8] ^ words[round - 14] ^ words[round - 16], 1);
      [a, b, c, d, e] = [(rotate(a, 5) + mix(round, b, c, d) + e + words[round]) | 0, a, rotate(b, 30), c, d];
    }
    [a, b, c, d, e].forEach((word, at) => (state[at] += word));
  }
  return toText(new Uint8Array(20).map((_, at) => state[at >> 2] >> (24 - 8 * (at % 4))));
}

/** Never called, since this board has no `HAS_CIPHERS`. */
export const nativeSha256 = undefined as never;
