import type { Require } from './api';
import { matches, toBytes, toText } from './bytes';

declare const require: Require;

const BLOCK_SIZE = 4096;
/** Less those that littlefs needs for its folder, and to write a block anew. */
const BLOCKS = 120;

function withFile<Result>(name: string, flags: 'r' | 'r+' | 'w', use: (fd: number) => Result): Result {
  const fd = require('fs').open(`/${name}`, flags);
  try {
    return use(fd);
  } finally {
    require('fs').close(fd);
  }
}

export function readBlob(name: string, at: number, length: number): string | undefined {
  if (!require('fs').exists(`/${name}`)) return undefined;
  const bytes = new Uint8Array(length);
  const count = withFile(name, 'r', (fd) => require('fs').read(fd, bytes, 0, length, at));
  return count > 0 ? toText(bytes.subarray(0, count)) : undefined;
}

/** Kaluma's flag for appending opens a file for neither reading nor writing. */
export function appendBlob(name: string, at: number, bytes: string): void {
  withFile(name, at === 0 ? 'w' : 'r+', (fd) => require('fs').write(fd, toBytes(bytes), 0, bytes.length, at));
}

const sizeOf = (name: string) => require('fs').stat(`/${name}`).size;

export function readFile(name: string): string | undefined {
  return require('fs').exists(`/${name}`) ? readBlob(name, 0, sizeOf(name)) : undefined;
}

export function writeFile(name: string, contents: string): void {
  appendBlob(name, 0, contents);
}

export function eraseFile(name: string): void {
  if (require('fs').exists(`/${name}`)) require('fs').unlink(`/${name}`);
}

export const eraseBlob = eraseFile;

export function fileNames(pattern: string): string[] {
  return require('fs')
    .readdir('/')
    .filter((name) => matches(name, pattern));
}

/** Kaluma does not tell, so this counts the files' blocks. */
export function freeStorage(): number {
  return BLOCK_SIZE * fileNames('.').reduce((free, name) => free - Math.ceil(sizeOf(name) / BLOCK_SIZE), BLOCKS);
}
