import { connect, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';

export type Trouble = 'dns' | 'connection' | 'tls';

/** What a virtual board reaches when it calls out: all that this computer does. */
export class Outside {
  /** Hosts that stand for a port of 127.0.0.1, whichever port is asked for. */
  readonly peers = new Map<string, number>();

  /** TLS is as Espruino's, which verifies nothing. */
  dial(host: string, port: number, isTls = false): Promise<Socket | Trouble> {
    const to = this.peers.has(host) ? { host: '127.0.0.1', port: this.peers.get(host)! } : { host, port, family: 4 };
    const socket = isTls ? connectTls({ ...to, rejectUnauthorized: false }) : connect({ ...to, allowHalfOpen: true });
    return new Promise((resolve) => {
      socket.setNoDelay().once(isTls ? 'secureConnect' : 'connect', () => resolve(socket));
      socket.on('error', ({ syscall, code }: NodeJS.ErrnoException) =>
        resolve(syscall === 'getaddrinfo' ? 'dns' : code?.startsWith('ERR_SSL') ? 'tls' : 'connection'),
      );
    });
  }
}
