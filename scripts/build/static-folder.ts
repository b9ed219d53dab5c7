/** Reads a folder for `staticFiles()`, and packs its files one after another. */
import { contentType } from 'mime-types';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, extname, join, relative, sep } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { PackedFile } from '../../firmware/files/packed';
import { UserError } from '../user-error';

/** A gzipped copy must save a tenth to be worth its flash. */
const WORTHWHILE = 0.9;
/** These mark a project's own folder, or a simulated board's flash, whose secrets must not be served. */
const PRIVATE_FILES = ['pinroute.json', 'package.json', 'espruino.flash'];

export interface Packed {
  bytes: Buffer;
  /** By their path within the folder. */
  files: Map<string, PackedFile>;
  /** The files and folders that were read. */
  sources: string[];
}

export function packFolder(folder: string, gzipOnly: boolean, room: number): Packed {
  if (!existsSync(folder) || !statSync(folder).isDirectory())
    throw new UserError(`There is no folder ${shown(folder)}.`);
  const root = realpathSync(folder);
  const files = new Map<string, PackedFile>();
  const sources = [root];
  const copies: Buffer[] = [];
  let size = 0;
  const add = (copy: Buffer | undefined): [number, number] => {
    if (!copy) return [0, -1];
    copies.push(copy);
    if ((size += copy.length) > room) {
      throw new UserError(`The files in ${shown(folder)} take over ${room} bytes, more than the board has room for.`);
    }
    return [size - copy.length, copy.length];
  };

  for (const path of walk(root, root, [])) {
    sources.push(path);
    if (statSync(path).isDirectory()) continue;
    const plain = readFileSync(path);
    const gzipped = gzipSync(plain, { level: 9 });
    const isWorthIt = gzipped.length < plain.length * WORTHWHILE;
    // macOS stores names decomposed, and browsers ask for them composed.
    files.set(relative(root, path).split(sep).join('/').normalize(), [
      contentType(extname(path)) || 'application/octet-stream',
      createHash('sha256').update(plain).digest('base64url').slice(0, 12),
      ...add(isWorthIt && gzipOnly ? undefined : plain),
      ...add(isWorthIt ? gzipped : undefined),
    ]);
  }
  if (files.size === 0) throw new UserError(`The folder ${shown(folder)} has no files.`);
  return { bytes: Buffer.concat(copies), files, sources };
}

const shown = (path: string) => relative('.', path) || '.';

/** Hidden files, such as `.env` and `.git`, are left out. */
function* walk(folder: string, root: string, ancestors: string[]): Generator<string> {
  for (const name of readdirSync(folder).sort()) {
    if (name.startsWith('.') && name !== '.well-known') continue;
    const path = join(folder, name);
    const real = existsSync(path) ? realpathSync(path) : '';
    if (!real.startsWith(root + sep) || ancestors.includes(real)) {
      throw new UserError(`${shown(path)} is a link that leads out of the folder, nowhere, or in a circle.`);
    }
    const isFolder = statSync(real).isDirectory();
    if (!isFolder && !statSync(real).isFile()) continue;
    if (isPrivate(real)) {
      throw new UserError(
        `${shown(path)} would be served to everybody. Keep the web's files in a folder of their own.`,
      );
    }
    yield path;
    if (isFolder) yield* walk(path, root, [...ancestors, real]);
  }
}

function isPrivate(path: string): boolean {
  const isSimulatedFlash = basename(path) === 'storage.json' && readFileSync(path, 'utf8').includes('"pinroute.id.');
  return isSimulatedFlash || PRIVATE_FILES.includes(basename(path));
}
