import { readFileSync } from 'node:fs';
import { createServer, type Server, type Socket as TcpSocket } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import type { Server as OwnServer } from '../../firmware/http/types';
import type { Listener, Socket } from '../../firmware/platform';
import { isPoolThread } from './system';

const HANDSHAKE_MS = 10_000;

/** To be stopped when the process is told to end. */
export const servers: OwnServer[] = [];

export interface Peer extends Socket {
  readonly stream: TcpSocket;
  readonly drained: (this: Socket) => void;
}

export function listen(
  port: number,
  accept: (socket: Socket) => void,
  receive: (this: Socket, piece: string) => void,
  drained: (this: Socket) => void,
  closed: (this: Socket) => void,
  owner: object,
): Listener {
  servers.push(owner as OwnServer);
  if (isPoolThread) return createServer() as unknown as Listener;
  const server = serverFor((stream) => {
    const peer: Peer = { stream, drained };
    stream.setNoDelay().setEncoding('latin1');
    stream.on('data', (piece: string) => receive.call(peer, piece));
    stream.on('error', () => stream.destroy());
    // As on the boards, a client that ends its side has gone.
    stream.on('end', () => (closed.call(peer), stream.destroy())).on('close', () => closed.call(peer));
    accept(peer);
  });
  server.on('error', (error) => quit(`cannot listen on port ${port}: ${error.message}`));
  // The core says that it listens as soon as this returns, and that must wait until it is true.
  process.stdout.cork();
  server.once('listening', () => process.stdout.uncork());
  // With no host, Node listens on IPv6 and IPv4 alike, or on IPv4 if the system has no other.
  return server.listen(port, process.env.PINROUTE_HOST || undefined) as unknown as Listener;
}

function serverFor(accept: (stream: TcpSocket) => void): Server {
  const { PINROUTE_CERT: cert, PINROUTE_KEY: key } = process.env;
  if (!cert && !key) return createServer(accept);
  if (!cert || !key) return quit('HTTPS needs both PINROUTE_CERT and PINROUTE_KEY');
  try {
    const options = { cert: readFileSync(cert), key: readFileSync(key), handshakeTimeout: HANDSHAKE_MS };
    return createTlsServer(options, accept).on('tlsClientError', (_error, stream) => stream.destroy());
  } catch (error) {
    return quit(`cannot use PINROUTE_CERT and PINROUTE_KEY: ${(error as Error).message}`);
  }
}

function quit(problem: string): never {
  console.error(`pinroute: ${problem}`);
  process.exit(1);
}

export function stopListening(listener: Listener): void {
  (listener as unknown as Server).close();
}

export function write(socket: Socket, text: string): void {
  const { stream, drained } = socket as Peer;
  // By way of the event loop, so that a long reply to a quick client does not starve the others.
  if (stream.writable) stream.write(text, 'latin1', (error) => error ?? setImmediate(() => drained.call(socket)));
}

export function close(socket: Socket): void {
  (socket as Peer).stream.destroy();
}

export function peerAddress(socket: Socket): string | undefined {
  // A dual-stack socket shows an IPv4 peer as ::ffff:1.2.3.4.
  return (socket as Peer).stream.remoteAddress?.replace(/^::ffff:(?=\d+\.)/, '');
}
