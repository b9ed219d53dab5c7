/** AES_128_CBC_HMAC_SHA_256 (RFC 7518, section 5.2.3). An envelope is the IV, the ciphertext and the tag. */
import { hmac } from '../crypto/hmac';
import { wordToBytes } from '../crypto/words';
import { isSame } from '../middleware/credentials';
import { aesCbc, nativeSha256 } from '../platform';

const BLOCK = 16;

export function mac(key: string, message: string): string {
  return hmac(nativeSha256, key, message);
}

/** RFC 5869. */
export function hkdf(secret: string, salt: string, info: string, length: number): string {
  const key = mac(salt, secret);
  let output = '';
  for (let count = 1; output.length < length; count++)
    output += mac(key, output.slice(-32) + info + String.fromCharCode(count));
  return output.substring(0, length);
}

function lengthOf(context: string): string {
  return wordToBytes(0) + wordToBytes(context.length * 8);
}

function tagFor(key: string, context: string, ivAndCiphertext: string): string {
  return mac(key.substring(0, BLOCK), context + ivAndCiphertext + lengthOf(context)).substring(0, BLOCK);
}

/** The key has 48 bytes. The last 16 make the IV from the message, so that it needs no random numbers. */
export function enclose(key: string, context: string, text: string): string {
  const iv = mac(key.substring(2 * BLOCK), lengthOf(context) + context + text).substring(0, BLOCK);
  return encloseWith(iv, key, context, text);
}

export function encloseWith(iv: string, key: string, context: string, text: string): string {
  const padding = BLOCK - (text.length % BLOCK);
  const content =
    iv + aesCbc('encrypt', key.substring(BLOCK, 2 * BLOCK), iv, text + String.fromCharCode(padding).repeat(padding));
  return content + tagFor(key, context, content);
}

/** Nothing is decrypted before the tag has proved right. */
export function open(key: string, context: string, envelope: string): string | undefined {
  if (envelope.length < 3 * BLOCK || envelope.length % BLOCK !== 0) return undefined;
  const content = envelope.slice(0, -BLOCK);
  if (!isSame(envelope.slice(-BLOCK), tagFor(key, context, content))) return undefined;
  const padded = aesCbc(
    'decrypt',
    key.substring(BLOCK, 2 * BLOCK),
    content.substring(0, BLOCK),
    content.substring(BLOCK),
  );
  return padded.substring(0, padded.length - padded.charCodeAt(padded.length - 1));
}
