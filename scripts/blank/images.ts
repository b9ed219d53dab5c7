/** Espruino's images: from the cache, from the web, or from the user. */
import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import type { Board } from '../boards';
import { UserError } from '../user-error';

export interface ImagePart {
  address: number;
  data: Uint8Array;
}

const RELEASES = 'https://www.espruino.com/binaries';
const DOWNLOAD_MS = 300_000;
export const PARTITIONS_AT = 0x8000;
const IMAGE_MAGIC = 0xe9;
export const PARTITION_MAGIC = 0xaa;
/** Where an ESP32's image names its chip. */
const CHIP_ID_AT = 12;

/** `local` is a folder with the release's files, or one image for the whole flash. */
export async function loadImage(board: Board, local: string | undefined): Promise<ImagePart[]> {
  const { files, header } = board.image!;
  const parts: ImagePart[] = [];
  if (local !== undefined && !existsSync(local)) throw new UserError(`There is no ${local}.`);
  if (local !== undefined && statSync(local).isFile())
    parts.push({ address: 0, data: checkedWhole(board, readFileSync(local), local) });
  else {
    for (const [offset, file] of Object.entries(files)) {
      const check = (data: Buffer, source: string) => checked(board, Number(offset), data, source);
      const own = local === undefined ? undefined : join(local, basename(file));
      if (own !== undefined && !existsSync(own)) throw new UserError(`${local} has no ${basename(file)}.`);
      parts.push({
        address: Number(offset),
        data: own === undefined ? await cached(file, check) : check(readFileSync(own), own),
      });
    }
  }
  if (header) parts[0].data.set(header, 2);
  return parts;
}

function checked({ name, image }: Board, address: number, data: Buffer, source: string): Buffer {
  const isTable = address === PARTITIONS_AT;
  const isForChip = isTable || image!.chipId === undefined || data[CHIP_ID_AT] === image!.chipId;
  if (data[0] === (isTable ? PARTITION_MAGIC : IMAGE_MAGIC) && isForChip) return data;
  throw new UserError(`${source} is no image for an ${name}.`);
}

/** An app's image alone would look right at its start, and leave a board that cannot boot. */
function checkedWhole(board: Board, data: Buffer, source: string): Buffer {
  for (const address of Object.keys(board.image!.files).map(Number)) {
    checked(board, address, data.subarray(address), `${source}, taken for the whole flash,`);
  }
  return data;
}

async function cached(file: string, check: (data: Buffer, source: string) => Buffer): Promise<Buffer> {
  const { XDG_CACHE_HOME, LOCALAPPDATA, PINROUTE_MIRROR } = process.env;
  const path = join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'pinroute', file);
  if (existsSync(path)) return check(readFileSync(path), path);
  const url = `${(PINROUTE_MIRROR || RELEASES).replace(/\/$/, '')}/${file}`;
  console.log(`Downloading ${url}`);
  const data = check(await download(url), url);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, data);
  renameSync(`${path}.${process.pid}`, path);
  return data;
}

async function download(url: string): Promise<Buffer> {
  try {
    const reply = await fetch(url, { signal: AbortSignal.timeout(DOWNLOAD_MS) });
    if (!reply.ok) throw new Error(`status ${reply.status}`);
    return Buffer.from(await reply.arrayBuffer());
  } catch (error) {
    const { message } = ((error as Error).cause ?? error) as Error;
    throw new UserError(
      `${url} could not be downloaded (${message}). The board is unchanged.\nTry again, or get the release's files yourself and name their folder with --image.`,
    );
  }
}
