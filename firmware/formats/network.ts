import type { Network } from './radio';

/**
 * Why the board could not join this network as it is given, if it could not. The command asks this too.
 *
 * Wi-Fi has names of up to 32 bytes, and takes the key itself, in 64 digits, in place of a password. `cutsShort` is
 * for Espruino, whose drivers keep the last byte of both for a NUL, and would drop the rest without a word.
 */
export function networkProblem(
  network: Partial<Record<keyof Network, unknown>>,
  cutsShort: boolean,
): string | undefined {
  const { ssid, password, ip, gateway, netmask } = network;
  if (typeof ssid !== 'string' || typeof password !== 'string' || ssid === '')
    return 'give the ssid and password as text';
  const longestSsid = cutsShort ? 31 : 32;
  if (ssid.length > longestSsid) return `the ssid has ${ssid.length} bytes, and the radio takes ${longestSsid}`;
  if (password !== '' && (password.length < 8 || password.length > 63)) {
    let isKey = !cutsShort && password.length === 64;
    for (let at = 0; isKey && at < 64; at++) isKey = '0123456789abcdefABCDEF'.indexOf(password[at]) >= 0;
    const orKey = cutsShort ? '' : ' a key of 64 hexadecimal digits,';
    if (!isKey) return `the password has ${password.length} bytes, and the radio takes 8 to 63,${orKey} or none`;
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
