/** Espruino's `crypto` module. Only builds with TLS have more than SHA-1. */
import { createCipheriv, createDecipheriv, createHash } from 'node:crypto';

const toBytes = (text: string) => Buffer.from(text, 'latin1');
const toArrayBuffer = (bytes: Buffer) => new Uint8Array(bytes).buffer;
const hash = (name: string) => (text: string) => toArrayBuffer(createHash(name).update(toBytes(text)).digest());

const aes =
  (create: typeof createCipheriv | typeof createDecipheriv) =>
  (text: string, key: string, { iv }: { iv: string }) => {
    const cipher = create(`aes-${key.length * 8}-cbc`, toBytes(key), toBytes(iv)).setAutoPadding(false);
    return toArrayBuffer(Buffer.concat([cipher.update(toBytes(text)), cipher.final()]));
  };

export const crypto = {
  SHA1: hash('sha1'),
  SHA256: hash('sha256'),
  AES: { encrypt: aes(createCipheriv), decrypt: aes(createDecipheriv) },
};
