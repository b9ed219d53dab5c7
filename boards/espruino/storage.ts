import type { Require } from './api';

declare const require: Require;

export function readFile(name: string): string | undefined {
  return require('Storage').read(name);
}

export function writeFile(name: string, contents: string): void {
  require('Storage').write(name, contents);
}

export function eraseFile(name: string): void {
  require('Storage').erase(name);
}

export function fileNames(pattern: string): string[] {
  return require('Storage').list(new RegExp(pattern));
}

/** Storage compacts itself when a new file needs the room of erased ones. */
export function freeStorage(): number {
  const stats = require('Storage').getStats();
  return stats.freeBytes + stats.trashBytes;
}

// A file's size is fixed when it is made, so a blob is a row of files: eight small ones, and then large ones.
const SMALL_BLOCK = 512;
const LARGE_BLOCK = 4096;

function blockSize(at: number): number {
  return at < LARGE_BLOCK ? SMALL_BLOCK : LARGE_BLOCK;
}

function blockName(name: string, at: number): string {
  return at < SMALL_BLOCK ? name : `${name}.${Math.floor(at / blockSize(at)) * (blockSize(at) / SMALL_BLOCK)}`;
}

export function appendBlob(name: string, at: number, bytes: string): void {
  for (let from = 0; from < bytes.length;) {
    const size = blockSize(at + from);
    const offset = (at + from) % size;
    require('Storage').write(blockName(name, at + from), bytes.substr(from, size - offset), offset, offset ? 0 : size);
    from += size - offset;
  }
}

export function readBlob(name: string, at: number, length: number): string | undefined {
  return require('Storage').read(blockName(name, at), at % blockSize(at), length);
}

/** From the end, so that the blocks that are left can always be found from the first. */
export function eraseBlob(name: string): void {
  let end = 0;
  while (readBlob(name, end, 1) !== undefined) end += blockSize(end);
  for (; end > 0; end -= blockSize(end - 1)) eraseFile(blockName(name, end - 1));
}
