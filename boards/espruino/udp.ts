import type { Membership } from '../../firmware/platform';
import type { Require, UdpOptions, UdpSocket } from './api';

declare const require: Require;
declare const global: Record<string, { HttpCC: UdpSocket[] }>;

let current: UdpSocket | undefined;
let reopen: () => void;

/**
 * Espruino serves a bound socket from two lists. If the one for clients ends it, as an empty datagram makes it, the other
 * reads from descriptor -1, and the chip crashes. So it is taken off that one.
 */
export function createUdpSocket(options: UdpOptions): UdpSocket {
  const socket = require('dgram').createSocket(options);
  global[String.fromCharCode(255)].HttpCC.pop();
  return socket;
}

/** One socket at a time, since lwIP has only ten in all. */
export function listenUdp(
  port: number,
  answer: (datagram: string, isToGroup: boolean) => string | undefined,
  membership?: Membership,
): void {
  reopen = () => {
    current = undefined;
    const socket = createUdpSocket('udp4');
    if (membership) socket.addMembership(membership._group, membership._address);
    socket.on('message', (datagram, from) => {
      const isToGroup = membership !== undefined && from.port === port;
      const reply = answer(datagram, isToGroup);
      if (reply !== undefined) socket.send(reply, from.port, isToGroup ? membership._group : from.address);
    });
    socket.bind(port);
    current = socket;
    socket.on('close', () => reopen());
  };
  if (current) current.clsNow = true;
  else reopen();
}
