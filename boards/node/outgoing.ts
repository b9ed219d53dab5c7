import { connect as connectTcp, isIP } from 'node:net';
import { connect as connectTls } from 'node:tls';
import type * as platform from '../../firmware/platform';
import type { Peer } from './sockets';

export const connect: typeof platform.connect = (
  { _host: host, _port: port, _tls: tls },
  opened,
  receive,
  drained,
  closed,
) => {
  const stream = tls
    ? connectTls({ host, port, servername: isIP(host) ? undefined : host, rejectUnauthorized: tls === 'verified' })
    : connectTcp({ host, port });
  const peer: Peer = { stream, drained };
  let isShakingHands = false;
  stream.setNoDelay().setEncoding('latin1');
  stream.on('connect', () => (isShakingHands = tls !== undefined));
  stream.on(tls ? 'secureConnect' : 'connect', () => {
    isShakingHands = false;
    opened.call(peer);
  });
  stream.on('data', (piece: string) => receive.call(peer, piece));
  stream.on('end', () => closed.call(peer));
  stream.on('error', ({ syscall, code, message }: NodeJS.ErrnoException) => {
    if (isShakingHands) closed.call(peer, 'tls', code?.startsWith('ERR_SSL') ? code : message);
    else closed.call(peer, syscall === 'getaddrinfo' ? 'dns' : 'connection', code);
  });
  return peer;
};
