import type { Require } from './api';

declare const require: Require;
declare const E: { CRC32(text: string): number; toString(bytes: ArrayBuffer): string };
declare const process: { memory(collect: boolean): { usage: number; total: number } };
declare function getTime(): number;
declare function print(line: string): void;

export function checksum(text: string): string {
  return `${E.CRC32(text)}`;
}

export function fromBase64(text: string): string {
  return atob(text);
}

export function toBase64(text: string): string {
  return btoa(text);
}

export function sha1(text: string): string {
  return E.toString(require('crypto').SHA1(text));
}

export function nativeSha256(text: string): string {
  return E.toString(require('crypto').SHA256(text));
}

export function aesCbc(way: 'encrypt' | 'decrypt', key: string, iv: string, text: string): string {
  return E.toString(require('crypto').AES[way](text, key, { iv, mode: 'CBC' }));
}

const bootTime = /* @__PURE__ */ getTime();

export function uptimeSeconds(): number {
  return Math.floor(getTime() - bootTime);
}

export function milliseconds(): number {
  return getTime() * 1000;
}

export function memoryUse(): { used: number; total: number } {
  const memory = process.memory(true);
  return { used: memory.usage, total: memory.total };
}

export function log(line: string): void {
  print(line);
}
