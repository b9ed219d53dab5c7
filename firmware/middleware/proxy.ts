import { listItems, replaceEach, trimBlanks } from '../text/text';
import type { PluginState } from '../http/exchange';
import type { Middleware, Plugin, Request } from '../http/types';
import { matches, peerAddress, toNumber } from '../platform';
import type { ForwardedRequest } from './address';

export { clientAddress } from './address';

const enum Syntax {
  Four = '[0-9]+[.][0-9]+[.][0-9]+[.][0-9]+',
  Address = `^${Four}$|^[0-9a-f]*:[0-9a-f]*:[0-9a-f:.]*$`,
  Range = `^${Four}/[0-9]$|^${Four}/[12][0-9]$|^${Four}/3[0-2]$`,
}

/**
 * Takes these proxies' word for who the client is. Each is an address, or an IPv4 range. Name the header that
 * they set, since they pass the other on as the client sent it. Where the peer is not known, nobody is trusted.
 *
 * @example
 * serve({ use: [trustProxies(['192.168.1.10', '10.0.0.0/8'])], routes: { 'GET /me': (req) => clientAddress(req) ?? '?' } });
 */
export function trustProxies(proxies: string[], header?: 'X-Forwarded-For' | 'Forwarded'): Plugin {
  for (const proxy of proxies) {
    if (!matches(proxy, `${Syntax.Address}|${Syntax.Range}`))
      throw `the proxy "${proxy}" is not like "10.0.0.1" or "10.0.0.0/8"`;
  }
  const middleware: Middleware = (req, _res, next) => {
    let address = peerAddress((req as ForwardedRequest)._connection._socket!);
    if (address !== undefined && isTrusted(address, proxies)) {
      // Each proxy adds its peer at the end. What stands before the first stranger may be made up.
      const hops = header === 'Forwarded' ? forwardedHops(req) : listItems(req.header('x-forwarded-for'));
      while (hops.length > 0 && isTrusted(address, proxies)) {
        const hop = withoutPort(hops.pop()!.toLowerCase());
        if (!matches(hop, Syntax.Address)) break;
        address = hop;
      }
      (req as ForwardedRequest)._forwardedFor = address;
    }
    return next();
  };
  const plugin: PluginState = { _early: [middleware] };
  return plugin;
}

/** RFC 7239. */
function forwardedHops(req: Request): string[] {
  return listItems(req.header('forwarded')?.toLowerCase()).map((element) => {
    for (const pair of element.split(';')) {
      if (trimBlanks(pair).startsWith('for=')) return replaceEach(trimBlanks(pair).substring(4), '"', '');
    }
    return '';
  });
}

function withoutPort(hop: string): string {
  if (hop.startsWith('[')) return hop.substring(1).split(']')[0];
  return matches(hop, `^${Syntax.Four}:[0-9]+$`) ? hop.split(':')[0] : hop;
}

function isTrusted(address: string, proxies: string[]): boolean {
  for (const proxy of proxies) if (proxy === address || isInRange(address, proxy)) return true;
  return false;
}

function isInRange(address: string, range: string): boolean {
  const parts = range.split('/');
  if (parts.length < 2 || !matches(address, `^${Syntax.Four}$`)) return false;
  const bytes = address.split('.');
  const wanted = parts[0].split('.');
  for (let index = 0, bits = toNumber(parts[1]); bits > 0; index++, bits -= 8) {
    const step = bits < 8 ? 2 ** (8 - bits) : 1;
    if (Math.floor(toNumber(bytes[index]) / step) !== Math.floor(toNumber(wanted[index]) / step)) return false;
  }
  return true;
}
