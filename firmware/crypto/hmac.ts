import { xorBytes } from '../platform';

const BLOCK_SIZE = 64;

/** RFC 2104, for SHA-1 or SHA-256. SHA-1's collisions do not weaken it. */
export function hmac(hash: (this: void, text: string) => string, key: string, message: string): string {
  const short = key.length > BLOCK_SIZE ? hash(key) : key;
  const block = short + String.fromCharCode(0).repeat(BLOCK_SIZE - short.length);
  return hash(xorBytes(block, '\\\\\\\\') + hash(xorBytes(block, '6666') + message));
}
