/** The board's one UDP socket: the portal's name server, or on a joined network the answers for `NAME.local`. */
import { DNS_PORT, MDNS_PORT } from '../../constants';
import { listenUdp } from '../../platform';
import { answerDns } from './dns';
import { hostname, isPortal } from '../access/link';
import { answerMdns } from './mdns';

const MDNS_GROUP = '224.0.0.251';

/** `address` is the board's on the network that it has joined. */
export function serveNames(address?: string): void {
  if (MDNS_PORT !== 0 && address !== undefined) {
    listenUdp(MDNS_PORT, (query, isToGroup) => answerMdns(query, hostname(), address, !isToGroup), {
      _group: MDNS_GROUP,
      _address: address,
    });
  } else if (DNS_PORT !== 0) {
    // The socket listens on every interface, and a joined network must not get these answers.
    listenUdp(DNS_PORT, (query) => (isPortal() ? answerDns(query) : undefined));
  }
}
