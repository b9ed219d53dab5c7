/** An ESP32 restarts for ever if its image's header names more flash than the chip has. */
import { createHash } from 'node:crypto';
import type { Board } from '../boards';
import { UserError } from '../user-error';
import { PARTITIONS_AT, PARTITION_MAGIC, type ImagePart } from './images';

export const LEAST_MEGABYTES = 4;
const MEGABYTE = 2 ** 20;

const SEGMENT_COUNT_AT = 1;
/** Its upper half is the size, as a power of two in megabytes. */
const SIZE_AT = 3;
const HAS_DIGEST_AT = 23;
const HEADER_BYTES = 24;
const PARTITION_BYTES = 32;

/** Changes the parts in place, or throws if they cannot fit. A flash of unknown size is taken for the least that will do. */
export function fitToFlash(parts: ImagePart[], { image }: Board, found: number | undefined): void {
  const { files, chip, header } = image!;
  const from = (address: number) => {
    const { address: start, data } = parts.findLast((part) => part.address <= address)!;
    return Buffer.from(data.buffer, data.byteOffset, data.length).subarray(address - start);
  };
  const ends = parts.map(({ address, data }) => address + data.length);
  // An ESP8266 has no table, and its header is given by the board's file.
  if (!header) ends.push(endOfPartitions(from(PARTITIONS_AT)));
  const needed = Math.max(LEAST_MEGABYTES, 2 ** Math.ceil(Math.log2(Math.max(...ends) / MEGABYTE)));
  const megabytes = found ?? needed;
  if (needed > megabytes)
    throw new UserError(
      `This ${chip} has ${megabytes} MB of flash, and the image needs ${needed}. The board is unchanged.`,
    );
  if (header) return;
  for (const address of Object.keys(files).map(Number)) if (address !== PARTITIONS_AT) shrink(from(address), megabytes);
}

function endOfPartitions(table: Buffer): number {
  let end = 0;
  for (let at = 0; at + PARTITION_BYTES <= table.length && table[at] === PARTITION_MAGIC; at += PARTITION_BYTES)
    end = Math.max(end, table.readUInt32LE(at + 4) + table.readUInt32LE(at + 8));
  return end;
}

function shrink(image: Buffer, megabytes: number): void {
  const declared = 2 ** (image[SIZE_AT] >> 4);
  if (declared <= megabytes) return;
  const length = image[HAS_DIGEST_AT] === 1 ? digestedLength(image) : undefined;
  const digest = () => createHash('sha256').update(image.subarray(0, length)).digest();
  // A new digest must not make a damaged image look whole.
  if (length !== undefined && !digest().equals(image.subarray(length, length + 32))) {
    throw new UserError(
      `The image is for ${declared} MB of flash, and cannot be fitted to ${megabytes} because it is damaged: its digest is wrong. The board is unchanged.`,
    );
  }
  image[SIZE_AT] = (Math.log2(megabytes) << 4) | (image[SIZE_AT] & 0x0f);
  if (length !== undefined) digest().copy(image, length);
}

/** The header, each segment with its address and length, and a checksum byte that ends a block of 16. */
function digestedLength(image: Buffer): number {
  let at = HEADER_BYTES;
  for (let left = image[SEGMENT_COUNT_AT]; left > 0 && at + 8 <= image.length; left--)
    at += 8 + image.readUInt32LE(at + 4);
  return at - (at % 16) + 16;
}
