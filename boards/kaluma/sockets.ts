/**
 * Sockets on Kaluma's raw driver. That hands the data of all connections to their listener, with no word of which it
 * came from. So only one connection, the reader, may receive at a time, and any other has its reading side shut.
 */
import { Phase, Reply, type Connection } from '../../firmware/http/exchange';
import { Flag, Stage } from '../../firmware/http/parser-state';
import { closeAfterReply } from '../../firmware/http/response';
import { isUnwelcome } from '../../firmware/http/slots';
import type { Listener, Socket, Timer, Trouble } from '../../firmware/platform';
import type { NetDriver } from './api';
import { toText } from './bytes';
import {
  closeConnection,
  closeSocket,
  findResets,
  forgetDescriptors,
  hasTooManyAbandoned,
  hold,
  listeningSocket,
  newSocket,
} from './descriptors';
import { guarded, milliseconds, printLine } from './system';
import { after, cancel, every } from './timers';

declare const __netdev: NetDriver;

const LARGEST_WRITE = 1460;
const RETRY_MS = 50;
const LISTEN_RETRY_MS = 250;
/** A reader that has been heard within this time is taken to be in the middle of its request. */
const BUSY_MS = 500;
const LARGEST_HELD_INPUT = 6000;
const INSPECT_MS = 50;
/**
 * lwIP frees the block of a peer that has acknowledged nothing for about 19 minutes, and nothing shows that. So a peer
 * must give a sign of life well before: by sending, or by taking more than the send buffer holds.
 */
const LONGEST_SILENCE_MS = 300000;
const SEND_BUFFER = 11680;

type Events = [accept: (socket: Socket) => void, receive: SocketEvent, drained: SocketEvent, closed: SocketEvent];
type SocketEvent = (this: Socket, piece: never, detail?: string) => void;

/** A listener, or what stands in its place for an outgoing connection. */
export interface Origin {
  readonly events: Events;
  reader?: Peer;
  isStopped?: boolean;
}

interface Server extends Origin {
  readonly port: number;
  fd?: number;
  retry?: Timer;
  /** The log's last word on this port. */
  news?: string;
}

export interface Peer extends Socket {
  readonly server: Origin;
  fd?: number;
  held?: ReturnType<typeof hold>;
  heardAt: number;
  giveUpAt?: number;
  /** Bytes written since `giveUpAt` was set. */
  sent: number;
}

let servers: Server[] = [];
let peers: Peer[] = [];
const untold: (() => void)[] = [];
/** While the radio blocks: what the readers have sent meanwhile. */
let heldInput: Map<Peer, string> | undefined;
let inspection: Timer | undefined;

export function listen(port: number, ...events: Events): Listener {
  const server: Server = { port, events };
  servers.push(server);
  openListener(server);
  return server as unknown as Listener;
}

/** There are no sockets until the radio is up. */
function openListener(server: Server): void {
  if (server.retry) cancel(server.retry);
  if (server.isStopped || server.fd !== undefined) return;
  const fd = listeningSocket(server.port);
  if (typeof fd === 'number') {
    server.fd = fd;
    __netdev.get(fd).accept_cb = (accepted) => guarded(() => admit(server, accepted));
    __netdev.get(fd).read_cb = (bytes) => guarded(() => server.reader && hear(server.reader, toText(bytes)));
    // By the late FIN of an earlier connection with this descriptor.
    __netdev.get(fd).close_cb = () => ((server.fd = undefined), openLater(server));
    return tell(server, `listening on port ${server.port}`);
  }
  if (fd === 'not free') tell(server, `port ${server.port} is not free; trying again`);
  else if (server.news === undefined) tell(server, `waiting for the radio before listening on port ${server.port}`);
  openLater(server);
}

function openLater(server: Server): void {
  server.retry = after(LISTEN_RETRY_MS, () => openListener(server));
}

function tell(server: Server, news: string): void {
  if (news !== server.news) printLine(`pinroute: ${(server.news = news)}`);
}

export function openListeners(): void {
  servers.forEach(openListener);
}

function closeListener(server: Server): void {
  if (server.fd !== undefined) closeSocket(server.fd);
  server.fd = undefined;
}

/** The driver drops a closed listener's data, so the socket stays until its reader has gone. */
export function stopListening(listener: Listener): void {
  const server = listener as unknown as Server;
  server.isStopped = true;
  servers = servers.filter((other) => other !== server || server.reader !== undefined);
  if (!server.reader) closeListener(server);
}

function admit(server: Server, fd: number): void {
  const peer = addPeer(server, fd);
  findResets();
  // Their slots may be needed now.
  tellLosses();
  if (server.isStopped || (server.reader && !giveWay(server.reader))) {
    __netdev.write(fd, Reply.Busy);
    return close(peer);
  }
  // It has been closed along with the reader if it had that one's block.
  if (peer.fd !== undefined) server.events[0]((server.reader = peer));
}

export function addPeer(server: Origin, fd: number, isDialling?: boolean): Peer {
  const peer: Peer = { server, fd, heardAt: milliseconds(), sent: 0 };
  peer.held = hold(fd, (trouble) => lose(peer, trouble), isDialling);
  peers.push(peer);
  inspection ??= every(INSPECT_MS, inspect);
  return peer;
}

function inspect(): void {
  findResets();
  for (const peer of peers) if (milliseconds() > (peer.giveUpAt ?? Infinity)) dropPeer(peer);
  if (hasTooManyAbandoned()) {
    closeAll();
    openListeners();
  }
  if (peers.length > 0) return;
  cancel(inspection!);
  inspection = undefined;
}

/** Tells whether the reader could be made to. One that is being answered keeps its connection until then, if it is welcome. */
function giveWay(reader: Peer): boolean {
  if (heldInput?.has(reader)) return false;
  const connection = reader._owner as Connection | undefined;
  if (connection && connection._phase >= Phase.Handler && !isUnwelcome(connection)) {
    if (connection._attached?._input) return false;
    // What has gone out may be only 100 Continue.
    if (connection._stage !== Stage.Done && !connection._discarding) return false;
    __netdev.shutdown(reader.fd!, 0);
    closeAfterReply(connection);
    if (connection._backlog !== undefined) connection._discarding = Flag.On;
    return true;
  }
  const isAsking = connection?._phase === Phase.FirstRequest || connection?._phase === Phase.Request;
  if (isAsking && milliseconds() - reader.heardAt < BUSY_MS) return false;
  if (isAsking) __netdev.write(reader.fd!, Reply.Busy);
  close(reader);
  reader.server.events[3].call(reader, undefined as never);
  return true;
}

export function hear(peer: Peer, piece: string): void {
  peer.heardAt = milliseconds();
  peer.giveUpAt = undefined;
  if (!heldInput || peer.server.reader !== peer) return peer.server.events[1].call(peer, piece as never);
  const input = (heldInput.get(peer) ?? '') + piece;
  if (input.length > LARGEST_HELD_INPUT) dropPeer(peer);
  else heldInput.set(peer, input);
}

/** The driver calls back while it blocks, but no timer runs. A request could start a pulse that nothing would end. */
export function holdingRequests(block: () => void): void {
  const input = (heldInput = new Map<Peer, string>());
  guarded(block);
  heldInput = undefined;
  for (const [peer, text] of input) if (peer.fd !== undefined) guarded(() => hear(peer, text));
}

export function write(socket: Socket, text: string): void {
  const peer = socket as Peer;
  if (peer.fd === undefined) return;
  __netdev.write(peer.fd, text.substring(0, LARGEST_WRITE));
  // It never says when it has room, and takes either all or nothing.
  const isTaken = __netdev.errno === 0;
  const rest = isTaken ? text.substring(LARGEST_WRITE) : text;
  // It also fails when it has taken the bytes but has no route, and those must not go twice.
  if (!isTaken) findResets();
  else if (peer.giveUpAt === undefined || (peer.sent += text.length - rest.length) > SEND_BUFFER) {
    peer.giveUpAt = milliseconds() + LONGEST_SILENCE_MS;
    peer.sent = 0;
  }
  after(isTaken ? 0 : RETRY_MS, () => {
    if (rest !== '') write(peer, rest);
    else if (peer.fd !== undefined) peer.server.events[2].call(peer, undefined as never);
  });
}

export function close(socket: Socket): void {
  const { fd } = socket as Peer;
  if (fd === undefined) return;
  forget(socket as Peer);
  closeConnection(fd);
}

function forget(peer: Peer): void {
  const { server } = peer;
  peer.fd = undefined;
  peers = peers.filter((other) => other !== peer);
  if (server.reader !== peer) return;
  server.reader = undefined;
  if (server.isStopped) stopListening(server as unknown as Listener);
}

/** The firmware hears of it in a turn of its own, since it may make a socket then. */
export function lose(peer: Peer, trouble?: Trouble, detail?: string): void {
  forget(peer);
  untold.push(() => peer.server.events[3].call(peer, trouble as never, detail));
  after(0, tellLosses);
}

function tellLosses(): void {
  untold.splice(0).forEach(guarded);
}

function dropPeer(peer: Peer): void {
  if (peer.fd === undefined) return;
  close(peer);
  lose(peer, 'connection');
}

export function dropPeers(): void {
  peers.forEach(dropPeer);
}

/** Best done before the radio is reset, which would close the abandoned descriptors too. */
export function closeAll(): void {
  dropPeers();
  servers.forEach(closeListener);
  forgetDescriptors();
}

/** The driver notes its own address whenever it makes a socket. */
export function ownAddress(): string {
  const fd = newSocket();
  if (fd !== undefined) __netdev.close(fd);
  return __netdev.ip;
}

/** The driver gives every peer as 0.0.0.0. */
export function peerAddress(_socket: Socket): string | undefined {
  return undefined;
}

export function listenUdp(): void {
  throw "Kaluma does not tell a datagram's sender, so it cannot answer one";
}
