import { add, both, fromBase64, xor } from '../platform';
import { choose, padToBlocks, rotateLeft, wordAt, wordToBytes } from './words';

/** The first 32 bits of the sines of 1 to 64, and then the first state. In a function, they stay in flash. */
function constants(): string {
  return fromBase64(
    '12qkeOjHt1YkIHDbwb3O7vV8D69Hh8YqqDBGE/1GlQFpgJjYi0T3r///W7GJXNe+a5ARIv2YcZOmeUOOSbQIIfYeJWLAQLNAJl5aUem2x6rWLxBdAkQUU9ih5oHn0/vIIeHN5sM3B9b01Q2HRVoU7anj6QX876P4Z28C2Y0qTIr/+jlCh3H2gW2dYSL95TgMpL7qREvez6n2u0tgvr+8cCibfsbqoSf61O8whQSIHQXZ1NA55tuZ5R+ifPjErFZl9CkiREMq/5erlCOn/JOgOWVbWcOPDMyS/+/0fYWEXdFvqH5P/izm4KMBQxROCBGh91N+gr068jUq19K764bTkWdFIwHvzauJmLrc/hAyVHY=',
  );
}

/** RFC 1321. It is broken, and only Digest authentication uses it. */
export function md5(text: string): string {
  const table = constants();
  const rotations = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];
  const padded = padToBlocks(text, true);
  let state = [64, 65, 66, 67].map((index) => wordAt(table, index));
  for (let block = 0; block < padded.length / 4; block += 16) {
    let now = state;
    for (let round = 0; round < 64; round++) {
      const quarter = Math.floor(round / 16);
      const index = [round, 5 * round + 1, 3 * round + 5, 7 * round][quarter] % 16;
      const input = add(wordAt(table, round), wordAt(padded, block + index, true));
      const sum = add(add(now[0], mix(quarter, now[1], now[2], now[3])), input);
      now = [now[3], add(now[1], rotateLeft(sum, rotations[quarter * 4 + (round % 4)])), now[1], now[2]];
    }
    state = state.map((word, index) => add(word, now[index]));
  }
  return state.map((word) => wordToBytes(word, true)).join('');
}

function mix(quarter: number, b: number, c: number, d: number): number {
  if (quarter === 0) return choose(b, c, d);
  if (quarter === 1) return choose(d, b, c);
  const ones = add(-1, 0);
  return xor(c, quarter === 2 ? xor(b, d) : xor(ones, both(xor(ones, b), d)));
}
