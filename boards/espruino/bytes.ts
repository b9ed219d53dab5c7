import type { ByteBuffer } from '../../firmware/platform';

declare const E: {
  CRC32(text: string): number;
  toFlatString(bytes: Uint8Array): string | undefined;
  toArrayBuffer(text: string): ArrayBuffer;
  toString(bytes: Uint8Array): string;
};

/** Espruino's typed arrays take a string of bytes as well. */
interface Bytes {
  set(text: string, at: number): void;
}

/** A buffer is a flat string: searched natively as a string, and written through an array that aliases it. */
type FlatString = ByteBuffer & string;

/** The desktop build grows its memory only when all is used. Arrays that found no room in one piece fill the gaps. */
export function createBuffer(size: number): ByteBuffer {
  const bytes = new Uint8Array(size);
  return (E.toFlatString(bytes) as FlatString | undefined) ?? createBuffer(size);
}

/** @resident */
export function store(buffer: ByteBuffer, at: number, text: string, from: number, to: number): void {
  (new Uint8Array(E.toArrayBuffer(buffer as FlatString)) as unknown as Bytes).set(text.substring(from, to), at);
}

export function move(buffer: ByteBuffer, at: number, from: number, to: number): void {
  store(buffer, at, buffer as FlatString, from, to);
}

export function byteAt(buffer: ByteBuffer, at: number): number {
  return (buffer as FlatString).charCodeAt(at);
}

/** @resident */
export function textAt(buffer: ByteBuffer, from: number, to: number): string {
  return (buffer as FlatString).substring(from, to);
}

export function numberAt(buffer: ByteBuffer, from: number, to: number): number {
  return toNumber((buffer as FlatString).substring(from, to).trim());
}

export function holdsAt(buffer: ByteBuffer, at: number, text: string): boolean {
  return (buffer as FlatString).startsWith(text, at);
}

/** @resident */
export function search(buffer: ByteBuffer, from: number, to: number, pattern: string, flag?: 'i'): number {
  const match = new RegExp(pattern, flag).exec((buffer as FlatString).substring(from, to));
  return match ? from + match.index : -1;
}

/** @resident */
export function matches(text: string, pattern: string, flag?: 'i'): boolean {
  return new RegExp(pattern, flag).test(text);
}

export function fingerprint(text: string): number {
  return E.CRC32(text);
}

export function endOfLastLine(text: string): number {
  return text.lastIndexOf('\n') + 1;
}

/** Espruino reads `010` as octal unless it has a point, and its `parseInt` wraps around at 64 bits. */
export function toNumber(digits: string): number {
  return parseFloat(digits.indexOf('.') < 0 ? digits + '.0' : digits);
}

/** Four bytes a step, since nothing native does it. */
export function xorBytes(text: string, key: string): string {
  const words = new Int32Array((text.length + 7) >> 2);
  (new Uint8Array(words.buffer) as unknown as Bytes).set(key + text, 0);
  const mask = words[0];
  return E.toString(new Uint8Array(words.map((word) => word ^ mask).buffer, 4, text.length));
}
