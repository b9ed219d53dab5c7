import { HAS_CIPHERS } from '../constants';
import { add, fromBase64, nativeSha256, shiftRight, xor } from '../platform';
import { choose, padToBlocks, rotateLeft, wordAt, wordToBytes } from './words';

/** FIPS 180-4. The digest's 32 bytes. */
export function sha256(text: string): string {
  return HAS_CIPHERS ? nativeSha256(text) : compute(text);
}

/** From the cube roots of the first 64 primes, and then the first state. In a function, they stay in flash. */
function constants(): string {
  return fromBase64(
    'QoovmHE3RJG1wPvP6bXbpTlWwltZ8RHxkj+CpKscXtXYB6qYEoNbASQxhb5VDH3Dcr5ddIDesf6b3AanwZvxdOSbacHvvkeGD8GdxiQMocwt6SxvSnSEqlywqdx2+YjamD5RUqgxxm2wAyfIv1l/x8bgC/PVp5FHBspjURQpKWcntwqFLhshOE0sbfxTOA0TZQpzVHZqCruBwskuknIshaK/6KGoGmZLwkuLcMdsUaPRkugZ1pkGJPQONYUQaqBwGaTBFh43bAgnSHdMNLC8tTkcDLNO2KpKW5zKT2gub/N0j4LueKVjb4TIeBSMxwIIkL7/+qRQbOu++aP3xnF48moJ5me7Z66FPG7zcqVP9TpRDlJ/mwVojB+D2atb4M0Z',
  );
}

function compute(text: string): string {
  const table = constants();
  const padded = padToBlocks(text);
  let state = [64, 65, 66, 67, 68, 69, 70, 71].map((index) => wordAt(table, index));
  for (let block = 0; block < padded.length / 4; block += 16) {
    const words: number[] = [];
    let now = state;
    for (let round = 0; round < 64; round++) {
      words[round % 16] = round < 16 ? wordAt(padded, block + round) : nextWord(words, round);
      now = step(now, add(wordAt(table, round), words[round % 16]));
    }
    state = state.map((word, index) => add(word, now[index]));
  }
  return state.map((word) => wordToBytes(word)).join('');
}

/** The word rotated right by two counts, and `rest`. */
function spread(word: number, first: number, second: number, rest: number): number {
  return xor(xor(rotateLeft(word, 32 - first), rotateLeft(word, 32 - second)), rest);
}

/** Only the last sixteen are kept. */
function nextWord(words: number[], round: number): number {
  const early = words[(round + 1) % 16];
  const late = words[(round + 14) % 16];
  const mixed = add(spread(early, 7, 18, shiftRight(early, 3)), spread(late, 17, 19, shiftRight(late, 10)));
  return add(add(words[round % 16], words[(round + 9) % 16]), mixed);
}

function step(now: number[], input: number): number[] {
  const a = now[0];
  const e = now[4];
  const first = add(add(now[7], input), add(spread(e, 6, 11, rotateLeft(e, 7)), choose(e, now[5], now[6])));
  const second = add(spread(a, 2, 13, rotateLeft(a, 10)), choose(xor(a, now[1]), now[2], a));
  return [add(first, second), a, now[1], now[2], add(now[3], first), e, now[5], now[6]];
}
