/** The flash is a folder. */
import * as fs from 'node:fs';
import { join } from 'node:path';
import { matches } from './bytes';
import { firstContents } from './secrets';

const folder = process.env.PINROUTE_STATE || 'pinroute-state';
const pathOf = (name: string) => join(folder, name);

function createFolder(): void {
  // It holds secrets.
  if (fs.mkdirSync(folder, { recursive: true, mode: 0o700 })) fs.writeFileSync(pathOf('.gitignore'), '*\n');
}

export function readFile(name: string): string | undefined {
  const first = fs.existsSync(pathOf(name)) ? undefined : firstContents(name);
  if (first !== undefined) writeFile(name, first);
  return fs.existsSync(pathOf(name)) ? fs.readFileSync(pathOf(name), 'latin1') : undefined;
}

export function writeFile(name: string, contents: string): void {
  createFolder();
  fs.writeFileSync(pathOf(name), contents, { encoding: 'latin1', mode: 0o600, flush: true });
}

export function eraseFile(name: string): void {
  fs.rmSync(pathOf(name), { force: true });
}

export const eraseBlob = eraseFile;

export function fileNames(pattern: string): string[] {
  return fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => matches(name, pattern)) : [];
}

export function freeStorage(): number {
  createFolder();
  const { bavail, bsize } = fs.statfsSync(folder);
  return bavail * bsize;
}

/** Flushed, since the record that points to it will be. */
export function appendBlob(name: string, at: number, bytes: string): void {
  createFolder();
  fs.writeFileSync(pathOf(name), bytes, { encoding: 'latin1', mode: 0o600, flag: at === 0 ? 'w' : 'a', flush: true });
}

export function readBlob(name: string, at: number, length: number): string | undefined {
  if (!fs.existsSync(pathOf(name))) return undefined;
  const bytes = Buffer.alloc(length);
  const fd = fs.openSync(pathOf(name), 'r');
  try {
    return bytes.toString('latin1', 0, fs.readSync(fd, bytes, 0, length, at)) || undefined;
  } finally {
    fs.closeSync(fd);
  }
}
