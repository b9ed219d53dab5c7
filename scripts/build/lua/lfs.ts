/** What an image takes of LFS, the part of NodeMCU's flash from which code runs. */
import { gunzipSync } from 'node:zlib';

/** In bytes, for an ESP8266's image. That is gzipped, and its header's second word has the size. */
export function lfsBytesOf(image: string): number | undefined {
  return image.startsWith('\x1f\x8b') ? gunzipSync(Buffer.from(image, 'latin1')).readUInt32LE(4) : undefined;
}

export const inKilobytes = (bytes: number) => `${Math.ceil(bytes / 1024)} KB`;
