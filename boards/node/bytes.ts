/** The byte primitives on V8. Those that the parser calls are plain loops, which allocate nothing. */
import type { ByteBuffer } from '../../firmware/platform';
import { searchBytes } from './pattern';

type Bytes = ByteBuffer & Buffer;

export function createBuffer(size: number): ByteBuffer {
  return Buffer.alloc(size) as Bytes;
}

export function store(buffer: ByteBuffer, at: number, text: string, from: number, to: number): void {
  for (let index = from; index < to; index++) (buffer as Bytes)[at + index - from] = text.charCodeAt(index);
}

export function move(buffer: ByteBuffer, at: number, from: number, to: number): void {
  (buffer as Bytes).copyWithin(at, from, to);
}

export function byteAt(buffer: ByteBuffer, at: number): number {
  return (buffer as Bytes)[at];
}

export function textAt(buffer: ByteBuffer, from: number, to: number): string {
  return (buffer as Bytes).toString('latin1', from, to);
}

export function numberAt(buffer: ByteBuffer, from: number, to: number): number {
  let value = 0;
  for (let index = from; index < to; index++) {
    const digit = (buffer as Bytes)[index] - 48;
    if (digit >= 0) value = value * 10 + digit;
  }
  return value;
}

export function holdsAt(buffer: ByteBuffer, at: number, text: string): boolean {
  for (let index = 0; index < text.length; index++)
    if ((buffer as Bytes)[at + index] !== text.charCodeAt(index)) return false;
  return true;
}

export function search(buffer: ByteBuffer, from: number, to: number, pattern: string, flag?: 'i'): number {
  return searchBytes(buffer as Bytes, from, to, pattern, flag === 'i');
}

export function matches(text: string, pattern: string, flag?: 'i'): boolean {
  return new RegExp(pattern, flag ? 'si' : 's').test(text);
}

export function toNumber(digits: string): number {
  return Number(digits);
}

export function xorBytes(text: string, key: string): string {
  const bytes = Buffer.from(text, 'latin1');
  for (let index = 0; index < bytes.length; index++) bytes[index] ^= key.charCodeAt(index % 4);
  return bytes.toString('latin1');
}

// Never called, since this board has no `KNOWS_CALLERS`.
export const fingerprint = undefined as never;
export const endOfLastLine = undefined as never;
