/**
 * An ESP32 has ten sockets in all, and drops without a word a client that it accepts when none is left. So the listeners
 * pause then, which leaves further clients in lwIP's queue. And the name server's socket goes first, so that eight
 * connections leave room to see a ninth.
 */
import type { SocketLists, UdpSocket } from './api';

declare const global: Record<string, SocketLists>;

const MOST_SOCKETS = 10;
/** Beside one listener and one UDP socket. */
const CROWD = MOST_SOCKETS - 2;

const enum SocketType {
  Tcp = 0,
  /** Espruino accepts nothing on a listener of this type. */
  Udp = 2,
}

export const nameServer: { _socket?: UdpSocket } = {};

/** @resident */
export function socketLists(): SocketLists {
  return global[String.fromCharCode(255)];
}

/** @resident */
export function isCrowded(): boolean {
  return Object.keys(socketLists().HttpCC).length >= CROWD;
}

/** For when a socket has been made in a crowd. It runs again whenever one of those that are open now ends. */
export function rationSockets(): void {
  const lists = socketLists();
  let count = Object.keys(lists.HttpS ?? []).length;
  for (const list of [lists.HttpCC, lists.HttpSC ?? []]) {
    list.forEach((socket) => {
      count++;
      socket['#onend'] ??= rationSockets;
    });
  }
  if (nameServer._socket && isCrowded()) nameServer._socket.clsNow = true;
  (lists.HttpS ?? []).forEach((listener) => (listener.type = count < MOST_SOCKETS ? SocketType.Tcp : SocketType.Udp));
}
