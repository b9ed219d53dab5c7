import type { Network } from './radio';

/** Espruino's buffers would cut anything longer short, without a word. */
const LONGEST_SSID = 31;
const LONGEST_PASSWORD = 63;
const SHORTEST_PASSWORD = 8;

/** Why the board could not join this network as it is given, if it could not. The command asks this too. */
export function networkProblem(network: Partial<Record<keyof Network, unknown>>): string | undefined {
  const { ssid, password, ip, gateway, netmask } = network;
  if (typeof ssid !== 'string' || typeof password !== 'string' || ssid === '')
    return 'give the ssid and password as text';
  if (ssid.length > LONGEST_SSID) return `the ssid has ${ssid.length} bytes, and the radio takes ${LONGEST_SSID}`;
  if (password !== '' && (password.length < SHORTEST_PASSWORD || password.length > LONGEST_PASSWORD)) {
    return `the password has ${password.length} bytes, and the radio takes ${SHORTEST_PASSWORD} to ${LONGEST_PASSWORD}, or none`;
  }
  if ((ssid + password).indexOf('\0') >= 0) return 'the radio takes no NUL byte';
  if ((ip ?? gateway ?? netmask) !== undefined && !(isAddress(ip) && isAddress(gateway) && isAddress(netmask))) {
    return 'a fixed address needs ip, gateway and netmask, each like 192.168.1.50';
  }
  return undefined;
}

function isAddress(text: unknown): boolean {
  const parts = typeof text === 'string' && text !== '0.0.0.0' ? text.split('.') : [];
  return (
    parts.length === 4 && parts.every((part) => Number(part) >= 0 && Number(part) < 256 && `${Number(part)}` === part)
  );
}
