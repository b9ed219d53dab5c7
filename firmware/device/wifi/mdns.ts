/** Answers multicast DNS (RFC 6762) for the board's own name. It neither probes nor announces. */
import { bytes, HEADER_SIZE, LONGEST_LABEL } from './dns';

const enum Type {
  Address = 1,
  /** Lists the types that a name has, so that nobody waits for an IPv6 address. */
  Nsec = 47,
  Any = 255,
}

const POINTER = 192;
const LIFETIME_S = 120;
/** A plain resolver never hears of a change, so it may remember an answer only briefly. */
const PLAIN_LIFETIME_S = 10;

/** `isPlain` is for a resolver that asks from another port, and expects an ordinary DNS reply. */
export function answerMdns(query: string, host: string, address: string, isPlain: boolean): string | undefined {
  const label = bytes([host.length]) + host;
  const lowered = query.toLowerCase();
  // Most of a network's chatter ends here, after one native scan.
  if (query.charCodeAt(2) >= 8 || lowered.indexOf(label) < 0) return undefined;

  const name = `${label}\x05local\0`;
  let at = HEADER_SIZE;
  for (let left = query.charCodeAt(5); left > 0; left--) {
    const end = endOfName(query, at) + 4;
    if (end > query.length) return undefined;
    if (nameAt(lowered, query, at) === name) {
      const type = query.charCodeAt(end - 4) * 256 + query.charCodeAt(end - 3);
      const own = record(name, Type.Address, bytes(address.split('.').map((part) => Number(part))), isPlain);
      const types = record(name, Type.Nsec, name + bytes([0, 1, 64]), isPlain);
      return (
        (isPlain ? query.substring(0, 2) : '\0\0') +
        bytes([132, 0, 0, isPlain ? 1 : 0, 0, 1, 0, 0, 0, 1]) +
        (isPlain ? name + query.substring(end - 4, end) : '') +
        (type === Type.Address || type === Type.Any ? own + types : types + own)
      );
    }
    at = end;
  }
  return undefined;
}

function endOfLabels(packet: string, from: number): number {
  let at = from;
  while (packet.charCodeAt(at) > 0 && packet.charCodeAt(at) <= LONGEST_LABEL) at += packet.charCodeAt(at) + 1;
  return at;
}

function endOfName(packet: string, from: number): number {
  const at = endOfLabels(packet, from);
  return at + (packet.charCodeAt(at) >= POINTER ? 2 : 1);
}

/** In lower case, without compression. Our name has two labels, so it can take no more than three pointers. */
function nameAt(lowered: string, packet: string, from: number): string {
  let name = '';
  let at = from;
  for (let pointers = 0; pointers <= 3; pointers++) {
    const end = endOfLabels(packet, at);
    name += lowered.substring(at, end);
    if (!(packet.charCodeAt(end) >= POINTER)) return name + packet.substring(end, end + 1);
    at = (packet.charCodeAt(end) - POINTER) * 256 + packet.charCodeAt(end + 1);
  }
  return '';
}

/** The class's top bit tells a cache to forget the board's earlier address. */
function record(name: string, type: Type, data: string, isPlain: boolean): string {
  return (
    name +
    bytes([0, type, isPlain ? 0 : 128, 1, 0, 0, 0, isPlain ? PLAIN_LIFETIME_S : LIFETIME_S, 0, data.length]) +
    data
  );
}
