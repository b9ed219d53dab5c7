import { createHash } from 'node:crypto';
import { getHeapStatistics } from 'node:v8';
import { crc32 } from 'node:zlib';
import type { Timer } from '../../firmware/platform';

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

export function log(line: string): void {
  process.stdout.write(`${line}\n`, 'latin1');
}
