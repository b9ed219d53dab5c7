/**
 * Keeps the driver's 16 descriptors sound. Each points at one of lwIP's five TCP blocks, and lwIP frees the block of a
 * connection that is reset without a word to the driver. Closing that descriptor would free the block twice. So it is
 * abandoned until the block has served another connection and is closing, when a further close does nothing.
 */
import type { NetDriver, Require } from './api';
import { guarded } from './system';

declare const __netdev: NetDriver;
declare const require: Require;

const BLOCKS = 5;

interface Held {
  readonly fd: number;
  /** As of the last look. */
  isOpen: boolean;
  /** Closing it now frees its block at once. */
  isDialling?: boolean;
  /** An abandoned one has none. It must make no socket: the driver spoils one that is made in `close_cb`. */
  ended?: (trouble?: 'connection') => void;
}

let held: Held[] = [];
/** Empty sockets, oldest first, that stand where a late FIN will strike. */
let decoys: number[] = [];
let isWiped = false;

function take(protocol: 'STREAM' | 'DGRAM'): number | undefined {
  try {
    return __netdev.socket('AF_INET', protocol);
  } catch {
    return undefined;
  }
}

export function newSocket(): number | undefined {
  isWiped ||= wipeFreeDescriptors();
  return take('STREAM');
}

/** A reset of the radio or of the program leaves descriptors pointing at old blocks. A UDP bind overwrites that. */
function wipeFreeDescriptors(): boolean {
  const taken: number[] = [];
  for (let fd; (fd = take('DGRAM')) !== undefined;) taken.push(fd);
  for (const fd of taken) {
    __netdev.bind(fd, '0.0.0.0', 0);
    __netdev.close(fd);
  }
  return taken.length > 0;
}

/**
 * Connections in TIME_WAIT keep the port for two minutes. Each bind takes a block, and when none is free lwIP takes one
 * of theirs, so the sockets that fail are kept until the end.
 */
export function listeningSocket(port: number): number | 'no radio' | 'not free' {
  const failed: number[] = [];
  try {
    for (let fd; failed.length < BLOCKS && (fd = newSocket()) !== undefined; failed.push(fd)) {
      __netdev.bind(fd, '0.0.0.0', port);
      if (__netdev.errno === 0) __netdev.listen(fd);
      if (__netdev.errno === 0) return fd;
    }
    return failed.length > 0 ? 'not free' : 'no radio';
  } finally {
    failed.forEach(closeSocket);
  }
}

export function closeSocket(fd: number): void {
  // A reset of the radio may have closed it.
  if (!__netdev.get(fd)) return;
  __netdev.get(fd).close_cb = undefined;
  __netdev.close(fd);
}

/** Writing nothing fails once the block has been reset, or is closing. */
export function isOpen(fd: number): boolean {
  __netdev.write(fd, '');
  return __netdev.errno === 0;
}

/** Takes charge of a connection. `ended` is called unless `closeConnection` is what ends it. */
export function hold(fd: number, ended: Held['ended'], isDialling?: boolean): { isDialling?: boolean } {
  const entry: Held = { fd, isOpen: true, isDialling, ended };
  held.push(entry);
  __netdev.get(fd).close_cb = () => guarded(() => afterFin(entry));
  return entry;
}

function newlyShut(): Held[] {
  return held.filter((entry) => {
    const wasOpen = entry.isOpen;
    entry.isOpen = isOpen(entry.fd);
    return wasOpen && !entry.isOpen;
  });
}

function tellEnd(entry: Held, trouble?: 'connection'): void {
  const { ended } = entry;
  entry.ended = entry.isDialling = undefined;
  ended?.(trouble);
}

function abandon(entry: Held): void {
  // A write also fails while there is no route, and a peer that is still there must not be heard again.
  if (entry.ended) __netdev.shutdown(entry.fd, 0);
  tellEnd(entry, 'connection');
}

function drop(entry: Held): void {
  held = held.filter((other) => other !== entry);
  closeSocket(entry.fd);
}

/** To be called often, since a reset no longer shows once the next connection has the block. */
export function findResets(): void {
  newlyShut().forEach(abandon);
}

export function hasTooManyAbandoned(): boolean {
  return held.filter(({ ended }) => !ended).length >= BLOCKS;
}

/** The driver has closed it. Whatever has shut along with it points at the same block, unless it was reset just now. */
function afterFin(entry: Held): void {
  held = held.filter((other) => other !== entry);
  const shut = newlyShut();
  shut.forEach(shut.some(({ ended }) => ended) ? abandon : drop);
  tellEnd(entry);
}

export function closeConnection(fd: number): void {
  const entry = held.find((each) => each.fd === fd)!;
  entry.ended = () => undefined;
  findResets();
  if (!entry.isOpen) return;
  drop(entry);
  const twins = newlyShut();
  if ([entry, ...twins].some(({ isDialling }) => isDialling)) return twins.forEach(abandon);
  twins.forEach(drop);
  for (const each of [entry, ...twins]) if (each.ended) placeDecoy(each.fd);
  for (const twin of twins) tellEnd(twin, 'connection');
}

/** The peer's FIN closes whatever has this descriptor by then. The driver hands out the lowest that is free. */
function placeDecoy(fd: number): void {
  const lower: number[] = [];
  let next;
  while ((next = take('STREAM')) !== undefined && next !== fd) lower.push(next);
  lower.forEach(closeSocket);
  if (next === undefined) return;
  __netdev.get(fd).close_cb = () => void (decoys = decoys.filter((other) => other !== fd));
  // A peer that resets sends no FIN.
  if (decoys.push(fd) > BLOCKS) closeSocket(decoys.shift()!);
}

/** For when all else has been closed. A new driver object marks every descriptor free, and touches no block. */
export function forgetDescriptors(): void {
  decoys.splice(0).forEach(closeSocket);
  // The driver will never let go of these objects.
  for (const { fd } of held) for (const key in __netdev.get(fd)) Reflect.deleteProperty(__netdev.get(fd), key);
  if (held.length > 0) new (require('pico_cyw43').PicoCYW43Network)();
  held = [];
  isWiped = false;
}
