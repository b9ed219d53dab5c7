import { IS_ESP32 } from '../../firmware/constants';
import type { Membership } from '../../firmware/platform';
import type { Require, UdpOptions, UdpSocket } from './api';
import { isCrowded, nameServer, socketLists } from './rationing';
import { after } from './timers';

declare const require: Require;

const CROWD_CHECK_MS = 1000;

let reopen: () => void;

/**
 * Espruino serves a bound socket from two lists. If the one for clients ends it, as an empty datagram makes it, the other
 * reads from descriptor -1, and the chip crashes. So it is taken off that one.
 */
export function createUdpSocket(options: UdpOptions): UdpSocket {
  const socket = require('dgram').createSocket(options);
  socketLists().HttpCC.pop();
  return socket;
}

/** One socket at a time, since lwIP has only ten in all. */
export function listenUdp(
  port: number,
  answer: (datagram: string, isToGroup: boolean) => string | undefined,
  membership?: Membership,
): void {
  reopen = () => {
    if (IS_ESP32 && isCrowded()) return void after(CROWD_CHECK_MS, () => reopen());
    nameServer._socket = undefined;
    const socket = createUdpSocket('udp4');
    if (membership) socket.addMembership(membership._group, membership._address);
    socket.on('message', (datagram, from) => {
      const isToGroup = membership !== undefined && from.port === port;
      const reply = answer(datagram, isToGroup);
      if (reply !== undefined) socket.send(reply, from.port, isToGroup ? membership._group : from.address);
    });
    socket.bind(port);
    nameServer._socket = socket;
    socket.on('close', () => reopen());
  };
  if (nameServer._socket) nameServer._socket.clsNow = true;
  else reopen();
}
