import { matches } from '../platform';

export function toHex(value: number): string {
  return (value < 16 ? '' : toHex(Math.floor(value / 16))) + '0123456789ABCDEF'.charAt(value % 16);
}

/** Writes each byte that matches the pattern `unsafe` as `%NN`. */
export function encodePercent(text: string, unsafe: string): string {
  if (!matches(text, unsafe)) return text;
  let encoded = '';
  for (let at = 0; at < text.length; at++) {
    const byte = text.charCodeAt(at);
    encoded += matches(text[at], unsafe) ? `%${byte < 16 ? '0' : ''}${toHex(byte)}` : text[at];
  }
  return encoded;
}

/** Two lower-case digits for each byte. */
export function bytesToHex(bytes: string): string {
  let hex = '';
  for (let at = 0; at < bytes.length; at++) hex += toHex(256 + bytes.charCodeAt(at)).substring(1);
  return hex.toLowerCase();
}
