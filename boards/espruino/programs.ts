/** The running program's side of the boot code in `scripts/flash/espruino-loader.ts`. */
import { slotFile } from '../../firmware/formats/records';
import type { Require } from './api';

declare const require: Require;
declare const E: { CRC32(text: string): number; reboot(): void };
declare const global: { $slot?: number; $trial?: number };
declare function clearTimeout(timer: number): void;

export function programSlot(): number | undefined {
  return global.$slot;
}

export function programId(): string {
  return fileChecksum(slotFile(global.$slot!));
}

export function isOnTrial(): boolean {
  return global.$trial !== undefined;
}

export function endTrial(): void {
  clearTimeout(global.$trial!);
  delete global.$trial;
}

/** A program is one file here. */
export function spareFile(part: string | undefined): string | undefined {
  return part === undefined ? slotFile(1 - global.$slot!) : undefined;
}

export function writeProgram(name: string, at: number, bytes: string, size: number): void {
  require('Storage').write(name, bytes, at, at ? 0 : size);
}

export function fileChecksum(name: string): string {
  const crc = E.CRC32(require('Storage').read(name) ?? '');
  return `${crc < 0 ? crc + 4294967296 : crc}`;
}

export function restart(): void {
  E.reboot();
}
