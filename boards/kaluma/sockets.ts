/**
 * Sockets on Kaluma's raw driver. That hands the data of all connections to their listener, with no word of which it
 * came from. So only one connection, the reader, may receive at a time, and any other has its reading side shut.
 */
import { Phase, Reply, type Connection } from '../../firmware/http/exchange';
import { Flag, Stage } from '../../firmware/http/parser-state';
import { closeAfterReply } from '../../firmware/http/response';
import type { Listener, Socket } from '../../firmware/platform';
import type { NetDriver } from './api';
import { toText } from './bytes';
import { after, guarded, milliseconds } from './system';

declare const __netdev: NetDriver;

const LARGEST_WRITE = 1460;
const RETRY_MS = 50;
const LISTEN_RETRY_MS = 250;
/** A reader that has been heard within this time is taken to be in the middle of its request. */
const BUSY_MS = 500;

type Events = [accept: (socket: Socket) => void, receive: SocketEvent, drained: SocketEvent, closed: SocketEvent];
type SocketEvent = (this: Socket, piece: never) => void;

/** A listener, or what stands in its place for an outgoing connection. */
interface Origin {
  readonly events: Events;
  reader?: Peer;
  isStopped?: boolean;
}

interface Server extends Origin {
  readonly port: number;
  fd?: number;
}

interface Peer extends Socket {
  readonly server: Origin;
  fd?: number;
  heardAt: number;
}

let servers: Server[] = [];
let peers: Peer[] = [];

export function listen(port: number, ...events: Events): Listener {
  const server: Server = { port, events };
  servers.push(server);
  openListener(server);
  return server as unknown as Listener;
}

/** There are no sockets until the radio is up, and lwIP keeps a port for a while after its last connection. */
function openListener(server: Server): void {
  if (server.isStopped || server.fd !== undefined) return;
  const fd = newSocket();
  if (fd !== undefined) {
    __netdev.bind(fd, '0.0.0.0', server.port);
    if (__netdev.errno === 0) __netdev.listen(fd);
    if (__netdev.errno === 0) {
      server.fd = fd;
      __netdev.get(fd).accept_cb = (accepted) => guarded(() => admit(server, accepted));
      __netdev.get(fd).read_cb = (bytes) => guarded(() => deliver(server, toText(bytes)));
      return;
    }
    __netdev.close(fd);
  }
  after(LISTEN_RETRY_MS, () => openListener(server));
}

export function newSocket(): number | undefined {
  try {
    return __netdev.socket('AF_INET', 'STREAM');
  } catch {
    return undefined;
  }
}

/** The driver drops a closed listener's data, so the socket stays until its reader has gone. */
export function stopListening(listener: Listener): void {
  const server = listener as unknown as Server;
  server.isStopped = true;
  servers = servers.filter((other) => other !== server || server.reader !== undefined);
  if (server.reader || server.fd === undefined) return;
  __netdev.close(server.fd);
  server.fd = undefined;
}

function admit(server: Server, fd: number): void {
  if (server.isStopped || (server.reader && !giveWay(server.reader))) {
    __netdev.write(fd, Reply.Busy);
    return closeDescriptor(fd);
  }
  const peer = (server.reader = addPeer(server, fd));
  __netdev.get(fd).close_cb = () => guarded(() => lose(peer));
  server.events[0](peer);
}

export function addPeer(server: Origin, fd: number | undefined): Peer {
  const peer: Peer = { server, fd, heardAt: milliseconds() };
  if (fd !== undefined) peers.push(peer);
  return peer;
}

/** Tells whether the reader could be made to. One that is being answered keeps its connection until then. */
function giveWay(reader: Peer): boolean {
  const connection = reader._owner as Connection | undefined;
  if (connection && connection._phase >= Phase.Handler) {
    if (connection._guest?._take) return false;
    // What has gone out may be only 100 Continue.
    if (connection._stage !== Stage.Done && !connection._discarding) return false;
    __netdev.shutdown(reader.fd!, 0);
    if (connection._response) closeAfterReply(connection._response);
    connection._keepAlive = undefined;
    if (connection._backlog !== undefined) connection._discarding = Flag.On;
    return true;
  }
  const isAsking = connection?._phase === Phase.FirstRequest || connection?._phase === Phase.Request;
  if (isAsking && milliseconds() - reader.heardAt < BUSY_MS) return false;
  close(reader);
  reader.server.events[3].call(reader, undefined as never);
  return true;
}

function deliver({ reader, events }: Server, piece: string): void {
  if (!reader) return;
  reader.heardAt = milliseconds();
  events[1].call(reader, piece as never);
}

export function write(socket: Socket, text: string): void {
  const peer = socket as Peer;
  if (peer.fd === undefined) return;
  __netdev.write(peer.fd, text.substring(0, LARGEST_WRITE));
  // It never says when it has room, and takes either all or nothing.
  const isTaken = __netdev.errno === 0;
  const rest = isTaken ? text.substring(LARGEST_WRITE) : text;
  after(isTaken ? 0 : RETRY_MS, () => {
    if (rest !== '') write(peer, rest);
    else if (peer.fd !== undefined) peer.server.events[2].call(peer, undefined as never);
  });
}

export function close(socket: Socket): void {
  const { fd } = socket as Peer;
  if (fd === undefined) return;
  forget(socket as Peer);
  closeDescriptor(fd);
}

function closeDescriptor(fd: number): void {
  __netdev.get(fd).close_cb = undefined;
  __netdev.close(fd);
}

function forget(peer: Peer): void {
  const { server } = peer;
  peer.fd = undefined;
  peers = peers.filter((other) => other !== peer);
  if (server.reader !== peer) return;
  server.reader = undefined;
  if (server.isStopped) stopListening(server as unknown as Listener);
}

export function lose(peer: Peer, trouble?: 'connection'): void {
  forget(peer);
  peer.server.events[3].call(peer, trouble as never);
}

/** For after the radio has been reset. */
export function reopenSockets(): void {
  for (const server of servers) server.fd = undefined;
  for (const peer of peers) lose(peer, 'connection');
  for (const server of servers) openListener(server);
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

export function listenUdp(_port: number, _answer: (datagram: string) => string | undefined): void {
  throw "Kaluma does not tell a datagram's sender, so it cannot answer one";
}
