/** The byte primitives on JerryScript. It searches only strings, so a buffer is a record whose string is replaced. */
import type { ByteBuffer } from '../../firmware/platform';

type Text = ByteBuffer & { text: string };

export function createBuffer(_size: number): ByteBuffer {
  return { text: '' } as Text;
}

export function store(buffer: ByteBuffer, at: number, text: string, from: number, to: number): void {
  const old = (buffer as Text).text;
  (buffer as Text).text = old.substring(0, at) + text.substring(from, to) + old.substring(at + to - from);
}

export function move(buffer: ByteBuffer, at: number, from: number, to: number): void {
  store(buffer, at, (buffer as Text).text, from, to);
}

export function byteAt(buffer: ByteBuffer, at: number): number {
  return (buffer as Text).text.charCodeAt(at);
}

export function textAt(buffer: ByteBuffer, from: number, to: number): string {
  return (buffer as Text).text.substring(from, to);
}

export function numberAt(buffer: ByteBuffer, from: number, to: number): number {
  return Number(textAt(buffer, from, to));
}

export function holdsAt(buffer: ByteBuffer, at: number, text: string): boolean {
  return (buffer as Text).text.startsWith(text, at);
}

const compiled = new Map<string, RegExp>();

function compile(pattern: string, flag: string): RegExp {
  const key = `${flag}/${pattern}`;
  if (!compiled.has(key)) compiled.set(key, new RegExp(pattern, `${flag}s`));
  return compiled.get(key)!;
}

export function search(buffer: ByteBuffer, from: number, to: number, pattern: string, flag?: 'i'): number {
  const at = textAt(buffer, from, to).search(compile(pattern, flag ?? ''));
  return at < 0 ? -1 : from + at;
}

export function matches(text: string, pattern: string, flag?: 'i'): boolean {
  return compile(pattern, flag ?? '').test(text);
}

export function toNumber(digits: string): number {
  return Number(digits);
}

/** Each argument of a call takes stack. */
const MOST_ARGUMENTS = 128;

export function toText(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += MOST_ARGUMENTS) {
    text += String.fromCharCode.apply(null, bytes.subarray(at, at + MOST_ARGUMENTS) as unknown as number[]);
  }
  return text;
}

export function toBytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export function xorBytes(text: string, key: string): string {
  return toText(toBytes(text).map((byte, at) => byte ^ key.charCodeAt(at % 4)));
}

// Never called, since this board has no `KNOWS_CALLERS`.
export const fingerprint = undefined as never;
export const endOfLastLine = undefined as never;
