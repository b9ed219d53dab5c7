import { createCipheriv, createDecipheriv, createHash } from 'node:crypto';
import { getHeapStatistics } from 'node:v8';
import { workerData } from 'node:worker_threads';
import { crc32 } from 'node:zlib';
import type { Timer } from '../../firmware/platform';

/** A pool's thread runs the whole app again, and must not serve. */
export const isPoolThread = (workerData as { isPinroute?: true } | null)?.isPinroute === true;

export function every(ms: number, run: () => void): Timer {
  return setInterval(run, ms) as unknown as Timer;
}

export function after(ms: number, run: () => void): Timer {
  return setTimeout(run, ms) as unknown as Timer;
}

export function cancel(timer: Timer): void {
  clearTimeout(timer as unknown as NodeJS.Timeout);
}

export function checksum(text: string): string {
  return `${crc32(Buffer.from(text, 'latin1'))}`;
}

export function sha1(text: string): string {
  return createHash('sha1').update(text, 'latin1').digest().toString('latin1');
}

export function nativeSha256(text: string): string {
  return createHash('sha256').update(text, 'latin1').digest().toString('latin1');
}

export function aesCbc(way: 'encrypt' | 'decrypt', key: string, iv: string, text: string): string {
  const create = way === 'encrypt' ? createCipheriv : createDecipheriv;
  const cipher = create('aes-128-cbc', Buffer.from(key, 'latin1'), Buffer.from(iv, 'latin1')).setAutoPadding(false);
  return Buffer.concat([cipher.update(text, 'latin1'), cipher.final()]).toString('latin1');
}

export function fromBase64(text: string): string {
  return Buffer.from(text, 'base64').toString('latin1');
}

export function toBase64(text: string): string {
  return Buffer.from(text, 'latin1').toString('base64');
}

export function milliseconds(): number {
  return performance.now();
}

export function uptimeSeconds(): number {
  return Math.floor(process.uptime());
}

export function memoryUse(): { used: number; total: number } {
  const { used_heap_size: used, heap_size_limit: total } = getHeapStatistics();
  return { used, total };
}

/** A process has no hardware to watch it. That is its service manager's job. */
export function startWatchdog(_seconds: number): () => void {
  return () => undefined;
}

export function resetCode(): number {
  return -1;
}

export function log(line: string): void {
  if (isPoolThread && line.startsWith('pinroute: listening')) return;
  process.stdout.write(`${line}\n`, 'latin1');
}
