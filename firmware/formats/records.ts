/**
 * What a board stores. Each record lies in two files, `pinroute.NAME.0` and `.1`, that are written in
 * turn. A file is the CRC-32 of its JSON, a space, and that JSON. The valid one with the higher serial counts.
 */
import type { Network } from './radio';

export const FORMAT = 1;
/** Where a board is on its own network. */
export const ACCESS_POINT_ADDRESS = '192.168.4.1';

export interface Stored<Value> {
  format: number;
  serial: number;
  value: Value;
}

/** Made on the computer at flash time, because a board's random numbers are predictable. `PUT /password` derives the next. */
export interface Identity {
  /** The access point's name, and the default host name. */
  name: string;
  password: string;
  /** What the page's cookie holds in place of the password. */
  token: string;
}

/** A file that the app has stored. Its bytes are the blob `data.KEY.SLOT`. */
export interface FileRecord {
  name: string;
  size: number;
  /** A checksum of the bytes. */
  tag: string;
  /** 0 or 1. A new version is written to the other. */
  slot: number;
}

/** Made on the computer, for an app that seals. */
export interface SealRecord {
  key: string;
  /** The board's own secret, even where several share a key. */
  salt: string;
  /** The firmware counts each boot in which it seals. */
  boots: number;
}

export interface Records {
  seal: SealRecord;
  id: Identity;
  wifi: { network?: Network };
  /** The outputs that are restored at boot, by `name@pin`. */
  pins: Record<string, number | undefined>;
  /** By `file.KEY`, where the key is the CRC-32 of the file's name. */
  [file: `file.${string}`]: FileRecord;
}

export function fileName(record: keyof Records, slot: number): string {
  return `pinroute.${record}.${slot}`;
}

/** A board has two slots for programs. These files say by being there which one starts. */
export const enum BootFile {
  /** The program in slot 1 is the one that counts. */
  Second = 'pinroute.second',
  /** The other slot is to be tried once. The boot code erases this first. */
  Try = 'pinroute.try',
}

export function slotFile(slot: number): string {
  return `pinroute.${slot}`;
}
