import { sha1, xorBytes } from '../platform';

const BLOCK_SIZE = 64;

/** RFC 2104, over the one digest that every board has. SHA-1's collisions do not weaken it. */
export function hmacSha1(key: string, message: string): string {
  const short = key.length > BLOCK_SIZE ? sha1(key) : key;
  const block = short + String.fromCharCode(0).repeat(BLOCK_SIZE - short.length);
  return sha1(xorBytes(block, '\\\\\\\\') + sha1(xorBytes(block, '6666') + message));
}
