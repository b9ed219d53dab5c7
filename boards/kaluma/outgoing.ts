/** Unlike an accepted connection, an outgoing one has callbacks of its own. */
import type * as platform from '../../firmware/platform';
import type { NetDriver } from './api';
import { closeSocket, isOpen, newSocket } from './descriptors';
import { toText } from './bytes';
import { addPeer, hear, lose, type Origin, type Peer } from './sockets';
import { guarded, milliseconds } from './system';

declare const __netdev: NetDriver;

/** After 18 s lwIP frees the attempt's block, and nothing shows that. */
const LONGEST_DIAL_MS = 15000;

export const connect: typeof platform.connect = (to, opened, receive, drained, closed) => {
  const origin: Origin = { events: [() => undefined, receive, drained, closed] };
  const fd = newSocket();
  const giveUp = (trouble: 'dns' | 'connection', detail: string) => {
    if (fd !== undefined) closeSocket(fd);
    const peer: Peer = { server: origin, heardAt: 0, sent: 0 };
    lose(peer, trouble, detail);
    return peer;
  };
  if (fd === undefined) return giveUp('connection', 'the radio is off, or has no socket free');
  try {
    __netdev.connect(fd, to._host, to._port);
  } catch (error) {
    return giveUp('dns', (error as Error).message);
  }
  // It reports no error when lwIP has no block to give.
  if (__netdev.errno !== 0 || !isOpen(fd)) return giveUp('connection', 'the driver refuses');

  const peer = addPeer(origin, fd, true);
  peer.giveUpAt = milliseconds() + LONGEST_DIAL_MS;
  __netdev.get(fd).connect_cb = () => {
    peer.giveUpAt = peer.held!.isDialling = undefined;
    guarded(() => opened.call(peer));
  };
  __netdev.get(fd).read_cb = (bytes) => guarded(() => hear(peer, toText(bytes)));
  return peer;
};
