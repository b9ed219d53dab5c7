/** Unlike an accepted connection, an outgoing one has callbacks of its own. */
import type * as platform from '../../firmware/platform';
import type { NetDriver } from './api';
import { toText } from './bytes';
import { addPeer, close, lose, newSocket } from './sockets';
import { after, guarded } from './system';

declare const __netdev: NetDriver;

/** The driver never tells of a refusal, so that shows as a timeout. */
export const connect: typeof platform.connect = (to, opened, receive, drained, closed) => {
  const fd = newSocket();
  const peer = addPeer({ events: [() => undefined, receive, drained, closed] }, fd);
  const giveUp = (trouble: 'dns' | 'connection', detail: string) => {
    close(peer);
    after(0, () => closed.call(peer, trouble, detail));
    return peer;
  };
  if (fd === undefined) return giveUp('connection', 'the radio is off, or has no socket free');
  __netdev.get(fd).connect_cb = () => guarded(() => opened.call(peer));
  __netdev.get(fd).read_cb = (bytes) => guarded(() => receive.call(peer, toText(bytes)));
  __netdev.get(fd).close_cb = () => guarded(() => lose(peer));
  try {
    __netdev.connect(fd, to._host, to._port);
  } catch (error) {
    return giveUp('dns', (error as Error).message);
  }
  return __netdev.errno === 0 ? peer : giveUp('connection', 'the driver refuses');
};
